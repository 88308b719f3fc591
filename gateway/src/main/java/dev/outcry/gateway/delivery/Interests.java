package dev.outcry.gateway.delivery;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import dev.outcry.log.StreamId;
import dev.outcry.log.v1.FilterChange;
import dev.outcry.log.v1.Interest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The accounts, streams and symbols whose events this gateway needs, and which of them the matchers
 * have yet to be told of. Each is counted, since several clients may want it.
 */
public final class Interests {
  private static final int ITEMS_A_CHANGE = 4000;

  public final Wanted<String> accounts = new Wanted<>(Interest.Builder::addAccounts);
  public final Wanted<String> symbols = new Wanted<>(Interest.Builder::addSymbols);
  public final Wanted<StreamId> streams =
      new Wanted<>((interest, id) -> interest.addStreams(id.toKey()));

  private final List<Wanted<?>> kinds = List.of(accounts, symbols, streams);
  private int ofAllAccounts;
  private boolean toldAllAccounts;
  private boolean toldEverything;

  /** One kind of interest. */
  public static final class Wanted<T> {
    private final BiConsumer<Interest.Builder, T> field;
    private final Multiset<T> counts = LinkedHashMultiset.create();
    private final Set<T> added = new LinkedHashSet<>();
    private final Set<T> removed = new LinkedHashSet<>();

    private Wanted(BiConsumer<Interest.Builder, T> field) {
      this.field = field;
    }

    public void add(T item) {
      if (counts.add(item, 1) == 0 && !removed.remove(item)) {
        added.add(item);
      }
    }

    public boolean isEmpty() {
      return counts.isEmpty();
    }

    public void remove(T item) {
      if (counts.remove(item, 1) == 1 && !added.remove(item)) {
        removed.add(item);
      }
    }

    private void write(
        Collection<T> items,
        Function<FilterChange.Builder, Interest.Builder> side,
        List<FilterChange.Builder> changes) {
      for (List<T> some : Iterables.partition(items, ITEMS_A_CHANGE)) {
        FilterChange.Builder change = FilterChange.newBuilder();
        some.forEach(item -> field.accept(side.apply(change), item));
        changes.add(change);
      }
    }

    private void writeAll(List<FilterChange.Builder> changes) {
      write(counts.elementSet(), FilterChange.Builder::getAddedBuilder, changes);
    }

    private void takeChanges(List<FilterChange.Builder> changes) {
      write(added, FilterChange.Builder::getAddedBuilder, changes);
      write(removed, FilterChange.Builder::getRemovedBuilder, changes);
      added.clear();
      removed.clear();
    }
  }

  /** Counts a stream that follows all accounts, with 1 as it opens and -1 as it ends. */
  public void countAllAccounts(int change) {
    ofAllAccounts += change;
  }

  /** Returns whether the matchers may be leaving out something that is now wanted. */
  public boolean hasWidened() {
    return !toldEverything
        && (!symbols.added.isEmpty()
            || !streams.added.isEmpty()
            || (!toldAllAccounts && (ofAllAccounts > 0 || !accounts.added.isEmpty())));
  }

  /**
   * Returns what to tell the matchers, if anything.
   *
   * @param everything whether they should leave nothing out for now
   */
  public List<FilterChange> takeChanges(boolean everything) {
    boolean changed = everything != toldEverything || (ofAllAccounts > 0) != toldAllAccounts;
    for (Wanted<?> kind : kinds) {
      changed |= !kind.added.isEmpty() || !kind.removed.isEmpty();
    }
    if (!changed) {
      return List.of();
    }
    List<FilterChange.Builder> changes = new ArrayList<>();
    kinds.forEach(kind -> kind.takeChanges(changes));
    // The switches narrow the filter only after all that was added under them has been sent.
    changes.forEach(this::withSwitches);
    toldEverything = everything;
    toldAllAccounts = ofAllAccounts > 0;
    changes.add(withSwitches(FilterChange.newBuilder()));
    return changes.stream().map(FilterChange.Builder::build).toList();
  }

  /** Returns what to tell a new link, right after {@link #takeChanges}. */
  public List<FilterChange> all() {
    List<FilterChange.Builder> changes = new ArrayList<>();
    kinds.forEach(kind -> kind.writeAll(changes));
    changes.add(FilterChange.newBuilder());
    return changes.stream().map(change -> withSwitches(change).build()).toList();
  }

  private FilterChange.Builder withSwitches(FilterChange.Builder change) {
    return change.setEverything(toldEverything).setAllAccounts(toldAllAccounts);
  }
}
