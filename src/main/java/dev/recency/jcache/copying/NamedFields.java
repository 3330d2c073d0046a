package dev.recency.jcache.copying;

import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import org.jspecify.annotations.Nullable;

/** A level's fields for the hooks that put and get them by name. */
final class NamedFields {
  private NamedFields() {}

  static final class Written extends ObjectOutputStream.PutField {
    final @Nullable Object[] parts;
    final int[] numbers;
    private final FieldLayout layout;

    Written(FieldLayout layout) {
      this.layout = layout;
      this.parts = new Object[layout.partCount()];
      this.numbers = new int[layout.numberCount()];
    }

    @Override
    public void put(String name, @Nullable Object value) {
      parts[layout.place(name, Object.class).index()] = value;
    }

    @Override
    public void put(String name, boolean value) {
      layout.place(name, boolean.class).save(value ? 1 : 0, numbers);
    }

    @Override
    public void put(String name, byte value) {
      layout.place(name, byte.class).save(value, numbers);
    }

    @Override
    public void put(String name, char value) {
      layout.place(name, char.class).save(value, numbers);
    }

    @Override
    public void put(String name, short value) {
      layout.place(name, short.class).save(value, numbers);
    }

    @Override
    public void put(String name, int value) {
      layout.place(name, int.class).save(value, numbers);
    }

    @Override
    public void put(String name, long value) {
      layout.place(name, long.class).save(value, numbers);
    }

    @Override
    public void put(String name, float value) {
      layout.place(name, float.class).save(Float.floatToIntBits(value), numbers);
    }

    @Override
    public void put(String name, double value) {
      layout.place(name, double.class).save(Double.doubleToLongBits(value), numbers);
    }

    /** The JDK's own version corrupts the stream, so real serialization has the last word. */
    @Override
    @SuppressWarnings({"deprecation", "removal"})
    public void write(ObjectOutput out) {
      throw new UnsupportedOperationException("PutField.write");
    }
  }

  /** No field is ever defaulted, since the class that reads them has written them. */
  static final class Read extends ObjectInputStream.GetField {
    private final Level level;
    private final @Nullable Object[] slots;
    private final int from;
    private final int[] numbers;
    private final int at;

    Read(Level level, @Nullable Object[] slots, int from, int[] numbers, int at) {
      this.level = level;
      this.slots = slots;
      this.from = from;
      this.numbers = numbers;
      this.at = at;
    }

    @Override
    public ObjectStreamClass getObjectStreamClass() {
      return ObjectStreamClass.lookup(level.type);
    }

    @Override
    public boolean defaulted(String name) {
      return level.layout.place(name, null).index() < 0; // throws if there is no such field
    }

    @Override
    public @Nullable Object get(String name, @Nullable Object otherwise) {
      return slots[from + level.layout.place(name, Object.class).index()];
    }

    @Override
    public boolean get(String name, boolean otherwise) {
      return bits(name, boolean.class) != 0;
    }

    @Override
    public byte get(String name, byte otherwise) {
      return (byte) bits(name, byte.class);
    }

    @Override
    public char get(String name, char otherwise) {
      return (char) bits(name, char.class);
    }

    @Override
    public short get(String name, short otherwise) {
      return (short) bits(name, short.class);
    }

    @Override
    public int get(String name, int otherwise) {
      return (int) bits(name, int.class);
    }

    @Override
    public long get(String name, long otherwise) {
      return bits(name, long.class);
    }

    @Override
    public float get(String name, float otherwise) {
      return Float.intBitsToFloat((int) bits(name, float.class));
    }

    @Override
    public double get(String name, double otherwise) {
      return Double.longBitsToDouble(bits(name, double.class));
    }

    private long bits(String name, Class<?> type) {
      FieldLayout.Place place = level.layout.place(name, type);
      return place.isWide()
          ? FieldLayout.wide(place.index(), slots, from, numbers, at)
          : FieldLayout.narrow(place.index(), slots, from, numbers, at);
    }
  }
}
