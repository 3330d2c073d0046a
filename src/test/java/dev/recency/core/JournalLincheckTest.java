package dev.recency.core;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No use is lost on a ring of two cells, which wraps, fills and overflows within a few uses. */
@Tag(ModelChecker.TAG)
class JournalLincheckTest {
  /** These schedules are short, so there is time for more of them. */
  private static final int EFFORT = 3;

  private static final int NO_CROWD = Integer.MAX_VALUE;
  private static final int ANY_CROWD = 1;

  @Test
  void collidingUsesAllArriveAndEachThreadsInItsOrder() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcdefgh", NO_CROWD);
          return Race.of(() -> entries.use("cba"), () -> entries.use("fed"))
              .then(
                  () ->
                      assertThat(entries.order())
                          .startsWith("gh")
                          .containsSubsequence("c", "b", "a")
                          .containsSubsequence("f", "e", "d"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void usesKeepTheirOrderThroughTheOverflowWhileTheLockIsTaken() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcdef", NO_CROWD);
          return Race.of(() -> entries.use("edcba"), () -> entries.locked(entries.journal::catchUp))
              .then(() -> assertThat(entries.order()).isEqualTo("fedcba"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aUseCountsOnceItHasReturnedThoughAnotherIsHalfWayIntoTheOverflow() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcde", NO_CROWD);
          entries.lock.isBusy = true;
          entries.use("de");
          return Race.of(
                  () -> entries.use("c"),
                  () -> {
                    entries.use("a");
                    require(entries.order().startsWith("b"), "the use of a was lost");
                  })
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aUseFollowsItsEntryToAnotherSlot() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("wxyzabc", NO_CROWD);
          "wxyz".chars().forEach(name -> entries.remove((char) name));
          return Race.of(() -> entries.use("ba"), () -> entries.moveBelow(4))
              .then(() -> assertThat(entries.order()).isEqualTo("cba"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aUseOfASlotThatChangesHandsHarmsNoOtherUse() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcd", NO_CROWD);
          return Race.of(
                  () -> entries.use("ab"),
                  () -> {
                    entries.remove('a');
                    entries.add('z');
                  })
              .then(() -> assertThat(entries.order()).isIn("cdbz", "cdzb"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aCrowdSkipsOnlyRepeatedUses() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcdefghij", ANY_CROWD);
          return Race.of(() -> entries.useInCrowd("abac"), () -> entries.useInCrowd("bd"))
              .then(() -> assertThat(entries.order()).startsWith("efghij"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aUseInALaneSurvivesTheCrowdsDispersal() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("abcd", ANY_CROWD);
          return Race.of(() -> entries.useInCrowd("ab"), () -> entries.add('z'))
              .then(() -> assertThat(entries.order()).startsWith("cd"))
              .then(entries::checkExactAgain);
        });
  }

  @Test
  void aUseInALaneFollowsItsEntryToASlotThatTheRoundHadSeen() {
    explore(
        EFFORT,
        () -> {
          Entries entries = new Entries("xABCDEFGHIJKLMNOPQRSab", ANY_CROWD);
          entries.useInCrowd("x");
          entries.remove('x');
          entries.remove('A');
          entries.use("S");
          entries.locked(entries.journal::catchUp);
          return Race.of(() -> entries.useInCrowd("a"), () -> entries.moveBelow(21))
              .then(() -> assertThat(entries.order()).endsWith("bSa"))
              .then(entries::checkExactAgain);
        });
  }

  /** A lock that can seem taken to those who only try it. */
  @SuppressWarnings("serial")
  private static final class BusyLock extends ReentrantLock {
    boolean isBusy;

    @Override
    public boolean tryLock() {
      return !isBusy && super.tryLock();
    }
  }

  /** Entries named by letters, changed as the ledger does it. */
  private static final class Entries {
    final BusyLock lock = new BusyLock();
    final RecencyList<Character, Boolean> list = new RecencyList<>();
    final Journal<Character, Boolean> journal;
    private final Map<Character, Node<Character, Boolean>> nodes = new HashMap<>();

    Entries(String names, int fewestForCrowd) {
      journal = new Journal<>(lock, list, 2, 2, fewestForCrowd);
      names.chars().forEach(name -> add((char) name));
    }

    void use(String names) {
      for (int i = 0; i < names.length(); i++) {
        journal.record(nodes.get(names.charAt(i)));
      }
    }

    /** Gathers the crowd first, as a thread does that has seen calls overlap. */
    void useInCrowd(String names) {
      locked(journal.crowd::gather);
      use(names);
    }

    void add(char name) {
      Node<Character, Boolean> node = new Node<>(name, 0, true);
      nodes.put(name, node);
      locked(
          () -> {
            journal.catchUp();
            list.growFor(RecencyList.MOST_ENTRIES);
            list.add(node);
          });
    }

    void remove(char name) {
      locked(() -> list.remove(nodes.get(name)));
    }

    void moveBelow(int slots) {
      locked(() -> journal.shrinkTo(slots));
    }

    /** Returns the names, oldest first, as an eviction would find them. */
    String order() {
      StringBuilder names = new StringBuilder();
      locked(
          () -> {
            journal.catchUp();
            list.forEachOldestFirst(node -> names.append(node.key.charValue()));
          });
      return names.toString();
    }

    void checkExactAgain() {
      String reversed = new StringBuilder(order()).reverse().toString();
      use(reversed);
      assertThat(order()).isEqualTo(reversed);
    }

    void locked(Runnable action) {
      lock.lock();
      try {
        action.run();
      } finally {
        lock.unlock();
      }
    }
  }
}
