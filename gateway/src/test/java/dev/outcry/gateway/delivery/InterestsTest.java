package dev.outcry.gateway.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outcry.log.v1.FilterChange;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InterestsTest {
  private final Interests interests = new Interests();

  @Test
  void anAccountIsDroppedOnlyWhenItsLastFollowerLeaves() {
    interests.accounts.add("ann");
    assertThat(interests.hasWidened()).isTrue();
    assertThat(interests.takeChanges(false).get(0).getAdded().getAccountsList())
        .containsExactly("ann");

    interests.accounts.add("ann");
    assertThat(interests.hasWidened()).isFalse();
    interests.accounts.remove("ann");
    assertThat(interests.takeChanges(false)).isEmpty();

    interests.accounts.remove("ann");
    assertThat(interests.takeChanges(false).get(0).getRemoved().getAccountsList())
        .containsExactly("ann");
  }

  @Test
  void whatIsAddedWhileNothingIsLeftOutArrivesBeforeTheFilterReturns() {
    interests.takeChanges(true);
    IntStream.range(0, 9000).forEach(i -> interests.accounts.add("account" + i));
    assertThat(interests.hasWidened()).isFalse();

    List<FilterChange> changes = interests.takeChanges(false);

    assertThat(changes)
        .extracting(FilterChange::getEverything)
        .containsExactly(true, true, true, false);
    assertThat(changes).flatExtracting(change -> change.getAdded().getAccountsList()).hasSize(9000);
    assertThat(interests.all())
        .flatExtracting(change -> change.getAdded().getAccountsList())
        .hasSize(9000);
  }
}
