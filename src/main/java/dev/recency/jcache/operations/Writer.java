package dev.recency.jcache.operations;

import dev.recency.core.support.Failures;
import dev.recency.jcache.operations.Draft.Outcome;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.Cache;
import javax.cache.integration.CacheWriter;
import javax.cache.integration.CacheWriterException;

/** Tells a {@link CacheWriter} what has been decided, before the cache commits it. */
public final class Writer<K, V> {
  private final String label;
  private final CacheWriter<K, V> writer;

  /** Wraps the writer of the cache that messages call {@code label}. */
  @SuppressWarnings("unchecked") // a writer only takes keys and values
  public Writer(String label, CacheWriter<? super K, ? super V> writer) {
    this.label = label;
    this.writer = (CacheWriter<K, V>) writer;
  }

  /** Writes or deletes, if that is what was decided. */
  public void write(Draft<K, V> draft) {
    try {
      if (draft.outcome() == Outcome.WRITE) {
        writer.write(draft.written());
      } else if (draft.outcome() == Outcome.DELETE) {
        writer.delete(draft.getKey());
      }
    } catch (Exception e) {
      throw failed(e);
    }
  }

  /** Writes in bulk, and takes the drafts that the writer refused out of the set. */
  public void writeAll(Set<Draft<K, V>> drafts, Failures failures) {
    this.<Cache.Entry<? extends K, ? extends V>>send(
        drafts, Outcome.WRITE, Draft::written, writer::writeAll, failures);
    this.<K>send(drafts, Outcome.DELETE, Draft::getKey, writer::deleteAll, failures);
  }

  /** A writer that throws has left in its collection just what it refused; else all is written. */
  private <T> void send(
      Set<Draft<K, V>> drafts,
      Outcome outcome,
      Function<Draft<K, V>, T> toItem,
      Consumer<Collection<T>> call,
      Failures failures) {
    Map<T, Draft<K, V>> unwritten = new LinkedHashMap<>();
    for (Draft<K, V> draft : drafts) {
      if (draft.outcome() == outcome) {
        unwritten.put(toItem.apply(draft), draft);
      }
    }
    try {
      if (!unwritten.isEmpty()) {
        call.accept(unwritten.keySet());
      }
    } catch (Throwable failure) {
      unwritten.values().forEach(drafts::remove);
      failures.add(failure instanceof Exception e ? failed(e) : failure);
    }
  }

  private CacheWriterException failed(Exception e) {
    return e instanceof CacheWriterException same
        ? same
        : new CacheWriterException(label + " could not write through: " + e, e);
  }
}
