package dev.recency.core.table;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A reader without a lock against the table's one writer: no read of a present key misses. */
@Tag(ModelChecker.TAG)
class TableLincheckTest {
  /** These share one bucket of two, and fall into different ones of four or eight. */
  private static final int[] NEIGHBOURS = {1 << 28, 7 << 28, 3 << 28, 5 << 28};

  /** The first two are chained, and the others spill. */
  private static final int[] EQUAL = {1 << 28, 1 << 28, 1 << 28, 1 << 28};

  @Test
  void aKeyIsFoundWhileItsChainIsSplit() {
    findEachOfThreeWhile(NEIGHBOURS, keys -> keys.table.rebuild(4));
  }

  @Test
  void aKeyIsFoundWhileTheTableGrowsAndShrinksAgain() {
    findEachOfThreeWhile(
        NEIGHBOURS,
        keys -> {
          keys.table.rebuild(4);
          keys.table.rebuild(1);
        });
  }

  @Test
  void aKeyIsFoundWhileAnInsertionGrowsTheTable() {
    findEachOfThreeWhile(NEIGHBOURS, keys -> keys.add(3));
  }

  @Test
  void aKeyIsFoundWhileItAndItsNeighboursAreReplaced() {
    findEachOfThreeWhile(NEIGHBOURS, keys -> List.of(0, 1, 2).forEach(keys::replace));
  }

  @Test
  void aKeyIsFoundWhileItIsReplacedInTheSpill() {
    findEachOfThreeWhile(
        EQUAL,
        keys -> {
          keys.replace(2);
          keys.add(3);
          keys.replace(2);
          keys.remove(3);
        });
  }

  @Test
  void aSpilledPlaceholderIsFoundWhileAnEntryTakesItsPlace() {
    explore(
        () -> {
          Keys keys = new Keys(EQUAL);
          keys.table.find(2, EQUAL[2]).takeValue();
          return Race.of(
              () -> require(keys.table.find(2, EQUAL[2]) != null, "a claimed key was missed"),
              () -> keys.replace(2));
        });
  }

  @Test
  void aKeyIsFoundWhileItsNeighboursLeaveAndComeBack() {
    for (int[] hashes : new int[][] {NEIGHBOURS, EQUAL}) {
      findWhile(
          hashes,
          (keys, found) -> {
            keys.remove((found + 1) % 3);
            keys.remove((found + 2) % 3);
            keys.table.rebuild(4);
            keys.add((found + 1) % 3);
          });
    }
  }

  @Test
  void aReaderNeverGoesBackToAValueThatWasReplaced() {
    explore(
        3,
        () -> {
          Keys keys = new Keys(NEIGHBOURS);
          return Race.of(
              () -> {
                int first = keys.read(1);
                require(keys.read(1) >= first, "the second read was older");
              },
              () -> {
                keys.replace(1);
                keys.table.rebuild(4);
                keys.replace(1);
              });
        });
  }

  private static void findEachOfThreeWhile(int[] hashes, Consumer<Keys> writer) {
    findWhile(hashes, (keys, found) -> writer.accept(keys));
  }

  /** A wrong order within a rebuild shows only under two preemptions, hence the effort. */
  private static void findWhile(int[] hashes, BiConsumer<Keys, Integer> writer) {
    for (int key = 0; key < 3; key++) {
      int found = key;
      explore(
          2,
          () -> {
            Keys keys = new Keys(hashes);
            return Race.of(() -> keys.read(found), () -> writer.accept(keys, found));
          });
    }
  }

  /** A table of two buckets with the keys 0 to 2, written to as the ledger does. */
  private static final class Keys {
    final Table<Integer, Integer> table = new Table<>();
    private final int[] hashes;

    Keys(int[] hashes) {
      this.hashes = hashes;
      List.of(0, 1, 2).forEach(this::add);
      table.rebuild(2);
    }

    int read(int key) {
      Node<Integer, Integer> node = table.find(key, hashes[key]);
      require(node != null, "a present key was missed");
      return node.value();
    }

    void add(int key) {
      table.reserve();
      table.add(new Node<>(key, hashes[key], 0));
    }

    void replace(int key) {
      Node<Integer, Integer> old = table.find(key, hashes[key]);
      old.set(Node.RETIRED);
      table.replace(old, new Node<>(key, hashes[key], old.value() == null ? 1 : old.value() + 1));
    }

    void remove(int key) {
      Node<Integer, Integer> old = table.find(key, hashes[key]);
      old.set(Node.RETIRED);
      table.remove(old);
    }
  }
}
