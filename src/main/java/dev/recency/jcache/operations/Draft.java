package dev.recency.jcache.operations;

import static java.util.Objects.requireNonNull;

import dev.recency.core.Claim;
import dev.recency.core.time.Lifetimes;
import java.util.function.Function;
import javax.cache.processor.MutableEntry;
import org.jspecify.annotations.Nullable;

/**
 * One entry as a decision sees it, and what has been decided. It changes nothing by itself, and is
 * for one thread. An entry processor gets it as its {@link MutableEntry}.
 */
public final class Draft<K, V> implements MutableEntry<K, V> {
  /** What becomes of the entry. */
  public enum Outcome {
    KEEP,
    /** Kept, with the access lifetime applied. */
    ACCESS,
    /** A loaded value is stored; the writer is not told. */
    LOAD,
    WRITE,
    DELETE,
    /** There is no entry, and a load that is under way must not make one. */
    STAY_ABSENT
  }

  private final K key;
  private final @Nullable Object stored;
  private final Codec<K, V> codec;

  /** Null without read-through, and once it has been asked. */
  private @Nullable Function<K, @Nullable Object> readThrough;

  private Outcome outcome = Outcome.KEEP;
  private boolean wasAccessed;
  private boolean wasLoaded;
  private boolean wasDeleted;

  /** What {@link #getValue} returns, once that is known. */
  private @Nullable V value;

  private @Nullable Object newStored;
  private long lifetime = Lifetimes.BY_RULES;

  /** Starts from an entry's stored value, or from null if there is no entry. */
  public Draft(
      K key,
      @Nullable Object stored,
      Codec<K, V> codec,
      @Nullable Function<K, @Nullable Object> readThrough) {
    this.key = key;
    this.stored = stored;
    this.codec = codec;
    this.readThrough = readThrough;
  }

  /** Returns the value from before the decision. This is no access, and loads nothing. */
  public @Nullable V oldValue() {
    return codec.thawIfPresent(stored);
  }

  /** Returns whether the entry has the expected value. To have another is an access. */
  public boolean matches(V expected) {
    if (stored == null) {
      return false;
    }
    outcome = Outcome.ACCESS;
    return expected.equals(codec.thaw(stored));
  }

  /** Decides to write a value whose type has been checked, and returns true. */
  public boolean put(V written) {
    newStored = codec.freeze(written);
    value = written;
    outcome = Outcome.WRITE;
    return true;
  }

  /** Like {@link #put(Object)}, with a lifetime in nanoseconds. */
  public boolean put(V written, long nanos) {
    lifetime = nanos;
    return put(written);
  }

  /** Decides to remove the key, here and behind the writer, and returns whether it had an entry. */
  public boolean delete() {
    forget(Outcome.DELETE);
    return stored != null;
  }

  /** Like {@link #delete}, but the writer hears only of a key that has an entry. */
  public boolean deleteIfPresent() {
    forget(stored == null ? Outcome.STAY_ABSENT : Outcome.DELETE);
    return stored != null;
  }

  @Override
  public K getKey() {
    return key;
  }

  @Override
  public boolean exists() {
    return (outcome == Outcome.KEEP || outcome == Outcome.ACCESS) ? stored != null : value != null;
  }

  @Override
  public @Nullable V getValue() {
    if (outcome == Outcome.KEEP && stored != null) {
      value = codec.thaw(stored);
      outcome = Outcome.ACCESS;
      wasAccessed = true;
    } else if (outcome == Outcome.KEEP && readThrough != null) {
      newStored = readThrough.apply(key);
      readThrough = null;
      if (newStored != null) {
        value = codec.thaw(newStored);
        outcome = Outcome.LOAD;
        wasLoaded = true;
      }
    }
    return value;
  }

  @Override
  public void setValue(V written) {
    codec.check(key, written);
    value = written;
    outcome = Outcome.WRITE;
  }

  /** Copies what a processor has set, which until it returns is its own to change. */
  public void endProcessing() {
    if (outcome == Outcome.WRITE) {
      put(requireNonNull(value));
    }
  }

  /** Removing what the same processor created undoes the creation, and the writer hears nothing. */
  @Override
  public void remove() {
    boolean undoes = outcome == Outcome.WRITE && stored == null && !wasLoaded && !wasDeleted;
    wasDeleted = !undoes;
    forget(undoes ? Outcome.STAY_ABSENT : Outcome.DELETE);
  }

  @Override
  public <T> T unwrap(Class<T> type) {
    return Unwrapping.unwrap(this, type);
  }

  /** Returns what has been decided. */
  public Outcome outcome() {
    return outcome;
  }

  /** Returns the stored form of the new value, if the outcome is a write or a load. */
  public Object newStored() {
    return requireNonNull(newStored);
  }

  /** Returns the new value's own lifetime in nanoseconds, or {@link Lifetimes#BY_RULES}. */
  public long lifetime() {
    return lifetime;
  }

  /** Returns the entry to give to the writer, if the outcome is a write. */
  Pair<K, V> written() {
    return new Pair<>(key, codec.thaw(requireNonNull(newStored)));
  }

  /** States the outcome to the key's claim. */
  void stage(Claim<K, Object> claim) {
    // A processor's read is an access even if a write follows, whose lifetime may be "unchanged".
    if (outcome == Outcome.ACCESS || wasAccessed) {
      claim.access();
    }
    switch (outcome) {
      case KEEP, ACCESS -> {}
      case LOAD -> claim.setLoaded(requireNonNull(newStored));
      case WRITE -> claim.set(requireNonNull(newStored), lifetime);
      case DELETE, STAY_ABSENT -> claim.remove();
    }
  }

  private void forget(Outcome removal) {
    value = null;
    newStored = null;
    outcome = removal;
  }
}
