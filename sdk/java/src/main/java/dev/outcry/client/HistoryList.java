package dev.outcry.client;

import dev.outcry.v1.HistoryCoverage;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * A list from the history, fetched a page at a time as it is read. It holds what existed when its
 * first page was fetched, however much trading goes on meanwhile. Reading it throws an {@link
 * OutcryException} if a later page cannot be fetched.
 */
public final class HistoryList<T> implements Iterable<T> {
  /** What one call returned. The token of the last page is empty. */
  public record Page<T>(List<T> items, String nextToken, HistoryCoverage coverage) {}

  private final Page<T> first;
  private final Function<String, Page<T>> fetch;
  private volatile HistoryCoverage coverage;

  HistoryList(Page<T> first, Function<String, Page<T>> fetch) {
    this.first = first;
    this.fetch = fetch;
    coverage = first.coverage();
  }

  /**
   * Returns what the list may lack, such as items from before the history begins. Retention goes on
   * while a list is read, so this is from the page that was fetched last: ask again at the end.
   */
  public HistoryCoverage coverage() {
    return coverage;
  }

  /**
   * Returns one page, for a caller that cannot keep the list between pages, such as a web server.
   *
   * @param token empty for the first page, or a {@code nextToken} from a list of the same query
   */
  public Page<T> page(String token) {
    if (token.isEmpty()) {
      return first;
    }
    Page<T> page = fetch.apply(token);
    coverage = page.coverage();
    return page;
  }

  /** Returns the items. A page is fetched only when one of its items is needed. */
  public Stream<T> stream() {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED), false);
  }

  /** Fetches every page, and returns all the items. */
  public List<T> toList() {
    return stream().toList();
  }

  @Override
  public Iterator<T> iterator() {
    return new Iterator<>() {
      private Page<T> page = first;
      private int index;

      @Override
      public boolean hasNext() {
        while (index == page.items().size() && !page.nextToken().isEmpty()) {
          page = page(page.nextToken());
          index = 0;
        }
        return index < page.items().size();
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return page.items().get(index++);
      }
    };
  }
}
