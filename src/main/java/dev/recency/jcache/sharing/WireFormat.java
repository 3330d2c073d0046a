package dev.recency.jcache.sharing;

import dev.recency.jcache.copying.Copier;
import dev.recency.jcache.copying.KeyCheck;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.lang.reflect.Proxy;
import java.util.Base64;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * A shared cache's copier, for any thread. It turns keys and values into text for the engine, by
 * Java serialization and Base64, and leaves the node's own copies to the cache's usual copier.
 */
public final class WireFormat implements Copier {
  private final String label;
  private final String remedy;
  private final Copier local;
  private final ClassLoader loader;
  private final KeyCheck keys;
  private final Predicate<Object> isValue;
  private final AtomicBoolean hasWarned = new AtomicBoolean();

  /**
   * A value on its way to or from the engine.
   *
   * @param frozen the local copier's form, if that has been made
   */
  record Payload(String text, @Nullable Object frozen) {
    /** Returns the value in an envelope, if there is either. */
    static @Nullable Payload of(@Nullable Envelope envelope) {
      String text = envelope == null ? null : envelope.value();
      return text == null ? null : new Payload(text, null);
    }
  }

  /**
   * Makes the copier of the cache that messages call {@code label}. Its errors advise the remedy, a
   * line of settings.
   */
  public WireFormat(
      String label, String remedy, Copier local, ClassLoader loader, Predicate<Object> isValue) {
    this.isValue = isValue;
    this.label = label;
    this.remedy = remedy;
    this.local = local;
    this.loader = loader;
    this.keys = new KeyCheck(label);
  }

  @Override
  public Object freeze(Object value) {
    return new Payload(write(value, "value"), local.freeze(value));
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T thaw(Object stored) {
    if (stored instanceof Copy copy) {
      return local.thaw(copy.frozen);
    }
    Payload payload = (Payload) stored;
    return payload.frozen != null ? local.thaw(payload.frozen) : (T) read(payload.text);
  }

  @Override
  public <T> T copy(T value) {
    return local.copy(value);
  }

  /**
   * Returns the value in an envelope, with the form that a {@link Copy} holds. Returns null if
   * there is none, or none that this node can read: after a deployment has changed a class, that is
   * a miss.
   */
  @Nullable Payload readable(@Nullable Envelope envelope) {
    String text = envelope == null ? null : envelope.value();
    if (text == null) {
      return null;
    }
    try {
      Object value = read(text);
      if (!isValue.test(value)) {
        throw new CacheException(
            label
                + " finds a "
                + value.getClass().getName()
                + " in its engine, which is not of its value-type.");
      }
      return new Payload(text, local.freeze(value));
    } catch (CacheException unreadable) {
      if (!hasWarned.getAndSet(true)) {
        Log.warn(
            label + " takes each value that it cannot read for a miss. This is said once.",
            unreadable);
      }
      return null;
    }
  }

  /** Returns the key under which the engine holds a user's key. */
  String address(Object key) {
    try {
      return new Addresses(object -> read(writeKey(object))).of(key);
    } catch (IOException | StackOverflowError e) {
      throw unwritable(key, "key", e);
    }
  }

  /** Returns whether a key that comes back from the engine would find this key's local copy. */
  boolean isRecognizable(Object key) {
    return key instanceof String
        || key instanceof Long
        || key instanceof Integer
        || keys.matches(key, read(writeKey(key)));
  }

  /** Returns an envelope's key, or null if this node cannot read it. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  <K> @Nullable K keyOf(Envelope envelope) {
    try {
      return (K) read(envelope.key());
    } catch (CacheException unreadable) {
      Log.debug(label + " passes over a key that it cannot read", unreadable);
      return null;
    }
  }

  String writeKey(Object key) {
    return write(key, "key");
  }

  private String write(Object object, String role) {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(object);
    } catch (IOException | StackOverflowError e) {
      throw unwritable(object, role, e);
    }
    return Base64.getEncoder().encodeToString(bytes.toByteArray());
  }

  private Object read(String text) {
    try (var in = new Input(Base64.getDecoder().decode(text))) {
      return Objects.requireNonNull(in.readObject(), "readResolve gave null");
    } catch (IOException | ClassNotFoundException | RuntimeException | LinkageError e) {
      throw new CacheException(
          "%s cannot read what its engine holds: %s. Its class is missing here, or has changed."
              .formatted(label, e),
          e);
    }
  }

  private CacheException unwritable(Object object, String role, Throwable cause) {
    return new CacheException(
        "%s is shared, and cannot serialize the %s, a %s, for its engine: %s. Make it Serializable, or add this line to the settings: %s"
            .formatted(label, role, object.getClass().getTypeName(), cause, remedy),
        cause);
  }

  /** Takes classes from the manager's loader. The JVM's serial filter applies as to any stream. */
  private final class Input extends ObjectInputStream {
    Input(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, loader);
      } catch (ClassNotFoundException primitiveOrElsewhere) {
        return super.resolveClass(type);
      }
    }

    @Override
    protected Class<?> resolveProxyClass(String[] names)
        throws IOException, ClassNotFoundException {
      try {
        Class<?>[] interfaces = new Class<?>[names.length];
        for (int i = 0; i < names.length; i++) {
          interfaces[i] = Class.forName(names[i], false, loader);
        }
        return Proxy.newProxyInstance(loader, interfaces, (proxy, method, args) -> proxy)
            .getClass();
      } catch (ClassNotFoundException | IllegalArgumentException elsewhere) {
        return super.resolveProxyClass(names);
      }
    }
  }
}
