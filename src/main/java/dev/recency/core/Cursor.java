package dev.recency.core;

import dev.recency.core.table.Node;
import dev.recency.core.table.Table;
import java.util.List;
import java.util.Spliterators.AbstractSpliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * One thread's lazy walk over the {@link Table}, in the order of the hashes, which uses and
 * rebuilds do not change. It meets each key that is present throughout exactly once, and holds
 * nothing between calls, so it can be dropped at any point.
 */
final class Cursor<K, V> extends AbstractSpliterator<Node<K, V>> {
  private final Ledger<K, V> ledger;
  private final List<Node<K, V>> buffer;
  private long from;

  Cursor(Ledger<K, V> ledger) {
    super(Long.MAX_VALUE, NONNULL);
    this.ledger = ledger;
    this.buffer = ledger.table.spilled();
  }

  Stream<Node<K, V>> nodes() {
    return StreamSupport.stream(this, false);
  }

  @Override
  public boolean tryAdvance(Consumer<? super Node<K, V>> action) {
    while (buffer.isEmpty() && from < Table.END) {
      from = ledger.lock.call(() -> ledger.table.scan(from, buffer));
    }
    if (buffer.isEmpty()) {
      return false;
    }
    action.accept(buffer.remove(buffer.size() - 1));
    return true;
  }
}
