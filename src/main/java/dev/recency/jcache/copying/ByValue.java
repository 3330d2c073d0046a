package dev.recency.jcache.copying;

import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputFilter;
import java.util.Objects;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Store by value. A frozen form is the value itself if nothing can change it, a private clone of a
 * {@code byte[]}, a {@link Recipe}, or as a last resort a {@link Serialized} stream.
 *
 * <p>Recipes and streams are thawed once on trial. So a value that cannot be read back fails its
 * write, and not every later read, and real serialization has the last word on what is an error.
 */
final class ByValue implements Copier {
  private final String cacheName;
  private final ClassResolver classes;

  ByValue(String cacheName, ClassLoader loader) {
    this.cacheName = cacheName;
    this.classes = new ClassResolver(loader);
  }

  @Override
  public Object freeze(Object value) {
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (Plans.of(value, classes) == Plan.Whole.SHARE) {
      return value;
    }
    try {
      Object frozen = isFiltered() ? null : Recorder.record(value, classes);
      if (frozen != null && passesTrial(frozen)) {
        return frozen;
      }
      Serialized stream = Serialized.of(value, classes);
      if (read(stream) == null) {
        throw new InvalidObjectException("its writeReplace or readResolve method gives null");
      }
      return stream;
    } catch (Throwable failure) {
      throw refusal("store a " + value.getClass().getTypeName() + " by value", failure);
    }
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T thaw(Object frozen) {
    try {
      return (T) Objects.requireNonNull(read(frozen), "readResolve gave null");
    } catch (Throwable failure) {
      throw refusal("copy a stored value", failure);
    }
  }

  @Override
  public <T> T copy(T value) {
    return Plans.isCommonImmutable(value) ? value : thaw(freeze(value));
  }

  private static @Nullable Object read(Object frozen) throws Throwable {
    if (frozen instanceof Recipe recipe) {
      return recipe.run();
    }
    if (frozen instanceof byte[] bytes) {
      return bytes.clone();
    }
    return frozen instanceof Serialized stream ? stream.open().readObject() : frozen;
  }

  private static boolean passesTrial(Object frozen) {
    try {
      return read(frozen) != null;
    } catch (Throwable failure) {
      rethrowIfFatal(failure);
      return false;
    }
  }

  /** A serial filter's limits are on the stream, so only a real stream can honour them. */
  private static boolean isFiltered() {
    return ObjectInputFilter.Config.getSerialFilter() != null
        || ObjectInputFilter.Config.getSerialFilterFactory().getClass().getClassLoader() != null;
  }

  private CacheException refusal(String action, Throwable failure) {
    rethrowIfFatal(failure);
    String reason;
    if (failure instanceof NotSerializableException) {
      reason = failure.getMessage() + " is not serializable. Make it Serializable";
    } else if (failure instanceof StackOverflowError) {
      reason = "it is nested too deeply for Java serialization. Flatten it";
    } else {
      reason = "Java serialization failed with " + failure + ". Fix that cause";
    }
    return new CacheException(
        "Cache '%s' cannot %s: %s, or set store-by-value to false for this cache."
            .formatted(cacheName, action, reason),
        failure);
  }

  private static void rethrowIfFatal(Throwable failure) {
    boolean dueToValue = failure instanceof StackOverflowError || failure instanceof LinkageError;
    if (failure instanceof Error error && !dueToValue) {
      throw error;
    }
  }
}
