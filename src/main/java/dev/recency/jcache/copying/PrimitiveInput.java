package dev.recency.jcache.copying;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The half of a {@link Replay} that reads primitives, straight from the recipe's byte arrays. */
abstract class PrimitiveInput extends ObjectInputStream {
  private static final byte[] NONE = {};

  private byte[] data = NONE;
  private int at;

  PrimitiveInput() throws IOException {}

  /** Takes the next item if it is primitives, of which it has at least one byte. */
  abstract byte @Nullable [] nextData();

  final boolean hasDataLeft() {
    return at < data.length;
  }

  /** Moves on to the next item that is not primitives. */
  final void skipData() {
    while (available() > 0) {
      at = data.length;
    }
  }

  @Override
  public final int available() {
    if (at == data.length) {
      byte[] more = nextData();
      data = more == null ? NONE : more;
      at = 0;
    }
    return data.length - at;
  }

  @Override
  public final int read() {
    return available() == 0 ? -1 : Byte.toUnsignedInt(data[at++]);
  }

  @Override
  public final int read(byte[] target, int from, int most) {
    Objects.checkFromIndexSize(from, most, target.length);
    int count = Math.min(most, available());
    System.arraycopy(data, at, target, from, count);
    at += count;
    return count == 0 && most > 0 ? -1 : count;
  }

  @Override
  public final void readFully(byte[] target, int from, int count) throws IOException {
    if (read(target, from, count) != count) {
      throw new EOFException();
    }
  }

  @Override
  public final void readFully(byte[] target) throws IOException {
    readFully(target, 0, target.length);
  }

  @Override
  public final int skipBytes(int most) {
    int count = Math.max(0, Math.min(most, available()));
    at += count;
    return count;
  }

  @Override
  public final String readUTF() throws IOException {
    return DataInputStream.readUTF(this);
  }

  @Override
  public final void close() {}

  private long bits(int bytes) throws EOFException {
    if (available() < bytes) {
      throw new EOFException();
    }
    long bits = 0;
    for (int i = 0; i < bytes; i++) {
      bits = bits << Byte.SIZE | Byte.toUnsignedLong(data[at++]);
    }
    return bits;
  }

  @Override
  public final boolean readBoolean() throws IOException {
    return bits(1) != 0;
  }

  @Override
  public final byte readByte() throws IOException {
    return (byte) bits(1);
  }

  @Override
  public final int readUnsignedByte() throws IOException {
    return (int) bits(1);
  }

  @Override
  public final char readChar() throws IOException {
    return (char) bits(2);
  }

  @Override
  public final short readShort() throws IOException {
    return (short) bits(2);
  }

  @Override
  public final int readUnsignedShort() throws IOException {
    return (int) bits(2);
  }

  @Override
  public final int readInt() throws IOException {
    return (int) bits(4);
  }

  @Override
  public final long readLong() throws IOException {
    return bits(8);
  }

  @Override
  public final float readFloat() throws IOException {
    return Float.intBitsToFloat(readInt());
  }

  @Override
  public final double readDouble() throws IOException {
    return Double.longBitsToDouble(readLong());
  }
}
