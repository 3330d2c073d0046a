package dev.recency.core.time;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.core.support.ShortLock;
import dev.recency.core.table.Node;
import dev.recency.core.table.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DeadlinesTest {
  private final Random random = new Random(107);
  private final ShortLock lock = new ShortLock(() -> {});
  private final Slots<Integer, Integer> slots = new Slots<>();
  private final Deadlines<Integer, Integer> deadlines = new Deadlines<>(lock, slots);
  private final List<Node.Timed<Integer, Integer>> nodes = new ArrayList<>();

  @Test
  void theEarliestEntryIsThatOfALinearSearchWhileEntriesComeMoveAndGo() {
    for (int step = 0; step < 20_000; step++) {
      int choice = nodes.isEmpty() ? 0 : random.nextInt(20);
      if (choice < 7) {
        add();
      } else if (choice < 13) {
        remove(choice < 10 ? nodes.get(random.nextInt(nodes.size())) : deadlines.findExpired(500));
      } else if (choice < 17) {
        move();
      } else {
        lock.run(this::move); // as when another thread has the lock
      }

      long earliest = nodes.stream().mapToLong(Node::deadline).min().orElse(FOREVER);
      assertThat(deadlines.next()).isLessThanOrEqualTo(earliest);
      assertThat(deadlines.findExpired(earliest - 1)).isNull();
      assertThat(deadlines.next()).isEqualTo(earliest);
      if (earliest != FOREVER) {
        assertThat(deadlines.findExpired(earliest).deadline()).isEqualTo(earliest);
      }
    }
    assertThat(slots.length()).isGreaterThan(500);
  }

  private void add() {
    if (slots.size() == slots.length()) {
      deadlines.resize(Slots.lengthFor(slots.size()));
      slots.resize(Slots.lengthFor(slots.size()));
    }
    var node = new Node.Sliding<>(0, 0, 0, someDeadline());
    deadlines.reserveFor(node);
    deadlines.changed(slots.add(node), node.deadline());
    nodes.add(node);
  }

  private void remove(Node<Integer, Integer> node) {
    if (nodes.remove(node)) {
      int slot = node.slot();
      slots.remove(node);
      deadlines.changed(slot, FOREVER);
    }
  }

  private void move() {
    Node.Timed<Integer, Integer> node = nodes.get(random.nextInt(nodes.size()));
    node.moveDeadline(node.deadline(), someDeadline());
    deadlines.moved(node, node.deadline());
  }

  private long someDeadline() {
    return random.nextInt(4) == 0 ? FOREVER : 1 + random.nextInt(1000);
  }
}
