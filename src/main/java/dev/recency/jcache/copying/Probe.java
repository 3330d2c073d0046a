package dev.recency.jcache.copying;

import static java.io.ObjectStreamConstants.TC_BLOCKDATA;
import static java.io.ObjectStreamConstants.TC_BLOCKDATALONG;
import static java.io.ObjectStreamConstants.TC_CLASS;
import static java.io.ObjectStreamConstants.TC_CLASSDESC;
import static java.io.ObjectStreamConstants.TC_ENDBLOCKDATA;
import static java.io.ObjectStreamConstants.TC_NULL;
import static java.io.ObjectStreamConstants.TC_OBJECT;
import static java.io.ObjectStreamConstants.TC_REFERENCE;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Learns what a JDK class shows to serialization but to no caller, by serializing an instance
 * without its contents. It relies only on the specified serial forms. For one thread.
 */
final class Probe {
  static final float DEFAULT_LOAD_FACTOR = 0.75f;

  /** A reset takes as long as the stream's tables are, so one that has grown is not used again. */
  private static final int MOST_OBJECTS_FOR_REUSE = 64;

  private @Nullable Shallow stream;

  /** Returns what a view refers to, or null if that object lets another stand in for it. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable Object viewedBy(Object view) throws IOException {
    Object viewed = write(view).firstPart;
    return viewed == write(view).firstPart ? viewed : null;
  }

  /** See {@link Insides#showParts}. */
  static int showParts(Object value, Consumer<@Nullable Object> viewer) throws IOException {
    var shallow = new Shallow(new ByteArrayOutputStream());
    shallow.viewer = viewer;
    shallow.writeAlone(value);
    return shallow.bytes.size();
  }

  /** Returns the type of an enum map's keys. */
  Class<?> firstEnumIn(Object value) throws IOException {
    return requireNonNull(write(value).firstEnum);
  }

  /** Tells whether a hash map or set has the usual load factor, and is not in access order. */
  boolean hasDefaultSettings(Object table) throws IOException {
    ByteBuffer form = dataOf(table);
    // A map's data opens with the load factor; a set's with a block header and the capacity.
    int loadFactorAt = form.position() + (table instanceof HashMap ? 0 : 2 + Integer.BYTES);
    return form.getFloat(loadFactorAt) == DEFAULT_LOAD_FACTOR
        && !(table instanceof LinkedHashMap && isInAccessOrder(form));
  }

  boolean isInAccessOrder(Object linkedHashMap) throws IOException {
    return isInAccessOrder(dataOf(linkedHashMap));
  }

  /** Returns the numbers of a closed level that has no references. */
  int[] numbers(Object value, Level level) throws IOException {
    if (level.above.stream().anyMatch(above -> above.writesItself() || !above.layout.isEmpty())) {
      throw level.refuse("has fields that cannot be read");
    }
    return level.layout.numbersIn(dataOf(value));
  }

  /** The flag follows all that {@code HashMap} writes: two numbers, and then its own data. */
  private static boolean isInAccessOrder(ByteBuffer form) throws Unfaithful {
    skip(form, Float.BYTES + Integer.BYTES);
    for (byte tag = form.get(); tag != TC_ENDBLOCKDATA; tag = form.get()) {
      switch (tag) {
        case TC_BLOCKDATA -> skip(form, Byte.toUnsignedInt(form.get()));
        case TC_BLOCKDATALONG -> skip(form, form.getInt());
        default -> skipDescriptors(tag == TC_CLASS ? form.get() : tag, form);
      }
    }
    return form.get() != 0;
  }

  /** Returns the serial form of a value, from where its topmost class's data begin. */
  @SuppressWarnings("ReferenceEquality")
  private ByteBuffer dataOf(Object value) throws IOException {
    Shallow shallow = write(value);
    ByteBuffer form = ByteBuffer.wrap(shallow.bytes.toByteArray());
    if (shallow.written != value || form.get() != TC_OBJECT) {
      throw new Unfaithful("a " + value.getClass().getName() + " hides its own fields", false);
    }
    skipDescriptors(form.get(), form);
    return form;
  }

  /** Skips a class's blank descriptor with those of its superclasses, a null, or a reference. */
  private static void skipDescriptors(byte firstTag, ByteBuffer form) throws Unfaithful {
    byte tag = firstTag;
    while (tag == TC_CLASSDESC && form.get() == TC_ENDBLOCKDATA) {
      tag = form.get();
    }
    if (tag == TC_REFERENCE) {
      skip(form, Integer.BYTES);
    } else if (tag != TC_NULL) {
      throw new Unfaithful("a map holds the class of a proxy", false);
    }
  }

  private static void skip(ByteBuffer form, int bytes) {
    form.position(form.position() + bytes);
  }

  private Shallow write(Object value) throws IOException {
    if (stream == null || stream.objects > MOST_OBJECTS_FOR_REUSE) {
      stream = new Shallow(new ByteArrayOutputStream());
    }
    stream.writeAlone(value);
    return stream;
  }

  /** Writes null for all that an object refers to, and leaves its class descriptors blank. */
  private static final class Shallow extends ObjectOutputStream {
    final ByteArrayOutputStream bytes;
    @Nullable Object written;
    @Nullable Object firstPart;
    @Nullable Class<?> firstEnum;
    int objects;
    Consumer<@Nullable Object> viewer = part -> {};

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
      firstEnum = null;
      objects = 0;
      writeObject(value);
      flush();
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) {
      if (firstEnum == null && descriptor.forClass().isEnum()) {
        firstEnum = descriptor.forClass();
      }
    }

    @Override
    protected @Nullable Object replaceObject(Object value) {
      objects++;
      if (objects == 1) {
        written = value;
      } else if (objects == 2) {
        firstPart = value;
      }
      if (objects == 1) {
        return value;
      }
      viewer.accept(value);
      return null;
    }
  }
}
