package dev.recency.jcache.warmstart;

import static dev.recency.core.time.Lifetimes.FOREVER;

import dev.recency.core.Transfer.Times;
import dev.recency.jcache.copying.Serialized;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** Writes one section of the {@link Format} at the end of a file. For one thread. */
final class SectionWriter {
  private final FileChannel file;
  private final long start;
  private final CRC32C checksum = new CRC32C();
  private final DataOutputStream out;
  private final Map<Class<?>, Integer> numbers = new HashMap<>();

  /** A section that is never finished has the length 0, and so spoils the file. */
  SectionWriter(FileChannel file) throws IOException {
    this.file = file;
    OutputStream raw = Channels.newOutputStream(file.position(file.size()));
    if (file.position() == 0) {
      raw.write(Format.MAGIC);
      new DataOutputStream(raw).writeInt(Format.VERSION);
    }
    start = file.position();
    raw.write(new byte[Long.BYTES]);
    out =
        new DataOutputStream(
            new BufferedOutputStream(new CheckedOutputStream(raw, checksum), Format.BUFFER));
  }

  void header(Format.Header header) throws IOException {
    out.write(Fingerprint.hash(header.cacheName()));
    out.writeLong(header.savedAt());
    out.writeLong(header.rules().lifetime());
    out.writeLong(header.rules().limit());
  }

  void entry(Serialized key, Serialized value, Times times) throws IOException {
    long[] all = {times.deadline(), times.limit(), times.refresh()};
    int flags = times.slides() ? Format.SLIDES : 0;
    for (int i = 0; i < all.length; i++) {
      flags |= all[i] == FOREVER ? 0 : 1 << i;
    }
    out.writeByte(Format.ENTRY);
    out.writeByte(flags);
    for (long time : all) {
      if (time != FOREVER) {
        out.writeLong(time);
      }
    }
    object(key);
    object(value);
  }

  void gone(Serialized key) throws IOException {
    out.writeByte(Format.GONE);
    object(key);
  }

  void finish() throws IOException {
    out.writeByte(Format.END);
    out.flush();
    long length = file.position() - start - Long.BYTES;
    out.writeInt((int) checksum.getValue());
    out.flush();
    file.position(start);
    Channels.newOutputStream(file).write(ByteBuffer.allocate(Long.BYTES).putLong(length).array());
  }

  private void object(Serialized object) throws IOException {
    List<Class<?>> classes = object.classes();
    out.writeShort(classes.size());
    for (Class<?> type : classes) {
      Integer known = numbers.putIfAbsent(type, numbers.size());
      out.writeInt(known != null ? known : numbers.size() - 1);
      if (known == null) {
        out.writeUTF(type.descriptorString());
        out.write(Fingerprint.of(type));
      }
    }
    out.writeInt(object.bytes().length);
    out.write(object.bytes());
  }
}
