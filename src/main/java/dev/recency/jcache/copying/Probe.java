package dev.recency.jcache.copying;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Learns what a JDK collection shows to serialization but to no caller, by serializing it without
 * its contents. It relies only on the collections' specified serial forms. For one thread.
 */
final class Probe {
  static final float DEFAULT_LOAD_FACTOR = 0.75f;

  private @Nullable Shallow stream;

  /** Returns what a view refers to, or what that object's {@code writeReplace} gives for it. */
  @Nullable Object viewedBy(Object view) throws IOException {
    Shallow shallow = stream();
    shallow.writeAlone(view);
    return shallow.firstPart;
  }

  /** Tells whether a hash map or set has the usual load factor, and is not in access order. */
  boolean hasDefaultSettings(Object table) throws IOException {
    Shallow shallow = stream();
    shallow.writeAlone(table);
    ByteBuffer form = ByteBuffer.wrap(shallow.bytes.toByteArray());
    // One tag opens the object, two frame each class's descriptor, and one ends the descriptors.
    int classes = table instanceof LinkedHashMap || table instanceof LinkedHashSet ? 2 : 1;
    int dataAt = 1 + 2 * classes + 1;
    // A map's data opens with the load factor; a set's with a block header and the capacity.
    int loadFactorAt = table instanceof Map ? dataAt : dataAt + 2 + Integer.BYTES;
    boolean accessOrder = table instanceof LinkedHashMap && form.get(form.limit() - 1) != 0;
    return form.getFloat(loadFactorAt) == DEFAULT_LOAD_FACTOR && !accessOrder;
  }

  private Shallow stream() throws IOException {
    if (stream == null) {
      stream = new Shallow(new ByteArrayOutputStream());
    }
    return stream;
  }

  /** Writes null for all that an object refers to, and leaves its class descriptors blank. */
  private static final class Shallow extends ObjectOutputStream {
    final ByteArrayOutputStream bytes;
    @Nullable Object firstPart;
    private int objects;

    Shallow(ByteArrayOutputStream bytes) throws IOException {
      super(bytes);
      this.bytes = bytes;
      enableReplaceObject(true);
    }

    void writeAlone(Object value) throws IOException {
      reset();
      flush();
      bytes.reset();
      firstPart = null;
      objects = 0;
      writeObject(value);
      flush();
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) {}

    @Override
    protected @Nullable Object replaceObject(Object value) {
      objects++;
      if (objects == 2) {
        firstPart = value;
      }
      return objects == 1 ? value : null;
    }
  }
}
