package dev.recency.jcache.warmstart;

import static dev.recency.core.time.Lifetimes.FOREVER;
import static java.util.Objects.requireNonNull;

import dev.recency.core.Transfer.Item;
import dev.recency.core.Transfer.Times;
import dev.recency.jcache.copying.Serialized;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Reads a file of the {@link Format}, one entry at a time. For one thread. */
final class SavedFile {
  private static final int START = Format.MAGIC.length + Integer.BYTES;

  private final FileChannel file;
  private final ClassLoader loader;
  private final List<Class<?>> classes = new ArrayList<>();

  /** Where each section's body starts. */
  private final List<Long> bodies = new ArrayList<>();

  private DataInputStream in;

  /** Checks the whole file, so that nothing is deserialized from a damaged one. */
  SavedFile(FileChannel file, ClassLoader loader) throws IOException {
    this.file = file;
    this.loader = loader;
    in = from(file, 0);
    if (!Arrays.equals(in.readNBytes(Format.MAGIC.length), Format.MAGIC)) {
      throw new IOException("it is no warm-start file");
    }
    int version = in.readInt();
    if (version != Format.VERSION) {
      throw new IOException(
          "it has the version " + version + ", and this release reads " + Format.VERSION);
    }
    byte[] buffer = new byte[Format.BUFFER];
    for (long next = START; bodies.isEmpty() || next < file.size(); ) {
      long length = in.readLong();
      var checksum = new CRC32C();
      for (long left = length; left > 0; left -= buffer.length) {
        int count = (int) Math.min(left, buffer.length);
        in.readFully(buffer, 0, count);
        checksum.update(buffer, 0, count);
      }
      if (length <= 0 || in.readInt() != (int) checksum.getValue()) {
        throw new IOException("it is damaged: the checksum is wrong");
      }
      bodies.add(next + Long.BYTES);
      next += Long.BYTES + length + Integer.BYTES;
    }
  }

  /** Returns the keys that were written or removed after their entries were saved. */
  Set<Object> changedKeys() throws IOException, ClassNotFoundException {
    Set<Object> keys = new HashSet<>();
    for (long body : bodies.subList(1, bodies.size())) {
      enter(body);
      while (hasNext(Format.GONE)) {
        keys.add(object());
      }
    }
    return keys;
  }

  /** Goes to the first entry. */
  Format.Header header(String cacheName) throws IOException {
    enter(bodies.get(0));
    byte[] name = Fingerprint.hash(cacheName);
    if (!Arrays.equals(in.readNBytes(name.length), name)) {
      throw new IOException("it is another cache's");
    }
    return new Format.Header(cacheName, in.readLong(), new Rules(in.readLong(), in.readLong()));
  }

  /** Returns the next entry, or null after the last. */
  @Nullable Item<Object, Object> next() throws IOException, ClassNotFoundException {
    if (!hasNext(Format.ENTRY)) {
      return null;
    }
    int flags = in.readByte();
    var times =
        new Times(time(flags, 0), time(flags, 1), time(flags, 2), (flags & Format.SLIDES) != 0);
    return new Item<>(object(), object(), times);
  }

  private static DataInputStream from(FileChannel file, long position) throws IOException {
    return new DataInputStream(
        new BufferedInputStream(Channels.newInputStream(file.position(position)), Format.BUFFER));
  }

  private void enter(long body) throws IOException {
    in = from(file, body);
    classes.clear();
  }

  private boolean hasNext(int expected) throws IOException {
    int kind = in.readByte();
    if (kind != expected && kind != Format.END) {
      throw new IOException("it has a record of the unknown kind " + kind);
    }
    return kind == expected;
  }

  private long time(int flags, int index) throws IOException {
    return (flags & 1 << index) == 0 ? FOREVER : in.readLong();
  }

  private Object object() throws IOException, ClassNotFoundException {
    Class<?>[] used = new Class<?>[in.readUnsignedShort()];
    for (int i = 0; i < used.length; i++) {
      int number = in.readInt();
      if (number == classes.size()) {
        classes.add(unchangedClass());
      }
      used[i] = classes.get(number);
    }
    return requireNonNull(
        Serialized.of(in.readNBytes(in.readInt()), used).read(), "readResolve gave null");
  }

  private Class<?> unchangedClass() throws IOException {
    Class<?> type = MethodType.fromMethodDescriptorString("()" + in.readUTF(), loader).returnType();
    byte[] fingerprint = Fingerprint.of(type);
    if (!Arrays.equals(in.readNBytes(fingerprint.length), fingerprint)) {
      throw new IOException("the class " + type.getTypeName() + " has changed");
    }
    return type;
  }
}
