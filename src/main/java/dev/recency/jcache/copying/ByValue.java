package dev.recency.jcache.copying;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.lang.ref.WeakReference;
import javax.cache.CacheException;

/** Store by value, through Java serialization. */
final class ByValue implements Copier {
  private final String cacheName;
  private final WeakReference<ClassLoader> loader;

  ByValue(String cacheName, ClassLoader loader) {
    this.cacheName = cacheName;
    this.loader = new WeakReference<>(loader);
  }

  @Override
  public Object freeze(Object value) {
    if (value instanceof String || value instanceof Long || value instanceof Integer) {
      return value;
    }
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new CacheException(
          "Cache '"
              + cacheName
              + "' cannot serialize a "
              + value.getClass().getName()
              + ". Make it Serializable, or set store-by-value to false.",
          e);
    }
    return bytes.toByteArray();
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T thaw(Object frozen) {
    if (!(frozen instanceof byte[] bytes)) {
      return (T) frozen;
    }
    try (var in =
        new ObjectInputStream(new ByteArrayInputStream(bytes)) {
          @Override
          protected Class<?> resolveClass(ObjectStreamClass type)
              throws IOException, ClassNotFoundException {
            try {
              return Class.forName(type.getName(), false, loader.get());
            } catch (ClassNotFoundException e) {
              return super.resolveClass(type);
            }
          }
        }) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new CacheException("Cache '" + cacheName + "' cannot deserialize a stored value.", e);
    }
  }

  @Override
  public <T> T copy(T value) {
    return thaw(freeze(value));
  }
}
