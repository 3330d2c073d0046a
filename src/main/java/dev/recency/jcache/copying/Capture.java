package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The stream that a {@code writeObject} or {@code writeExternal} method gets. It makes no bytes of
 * objects, but adds what the hook writes to a recipe, for a {@link Replay}. For one thread.
 *
 * <p>It throws nothing at a hook, but keeps the failure until that has returned. A hook may change
 * the caller's object while it writes, as {@code Calendar}'s does, and must get to change it back.
 */
final class Capture extends ObjectOutputStream {
  /** Adds the steps that make the object in a slot. */
  interface Walker {
    void walk(int slot) throws Throwable;
  }

  private final Script script;
  private final Probe probe;
  private final Walker walker;
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final DataOutputStream data = new DataOutputStream(bytes);
  private @Nullable Hook hook;

  /** The first, after which nothing more is added. */
  private @Nullable Throwable failure;

  private static final class Hook {
    final Level level;
    final Object value;
    NamedFields.@Nullable Written fields;

    Hook(Level level, Object value) {
      this.level = level;
      this.value = value;
    }
  }

  Capture(Script script, Probe probe, Walker walker) throws IOException {
    this.script = script;
    this.probe = probe;
    this.walker = walker;
  }

  /** Has one level of the value in a slot write itself. */
  void write(Level level, Object value, int slot) throws Throwable {
    Hook outer = hook;
    hook = new Hook(level, value);
    int step = script.step(Recipe.HOOK, slot, script.addOne(level), 0);
    try {
      level.write(value, this);
    } catch (Throwable thrown) {
      fail(thrown);
    }
    hook = outer;
    if (failure != null) {
      throw failure;
    }
    endData();
    script.enclose(step);
  }

  @Override
  protected void writeObjectOverride(@Nullable Object value) {
    addItem(Recipe.OBJECT, new Object[] {value}, FieldLayout.NO_NUMBERS);
  }

  @Override
  public void defaultWriteObject() {
    Level level = hook().level;
    FieldLayout layout = level.layout;
    boolean isOpen = level.access == Level.Access.OPEN;
    if (level.access == Level.Access.NONE) {
      refuse("is Externalizable, and writes its fields");
    } else if (level.hasFields() && (!layout.isBound() || (!isOpen && layout.hasParts()))) {
      refuse("has fields that cannot be read");
    } else if (level.hasFields()) {
      try {
        Object value = hook().value;
        int[] numbers = isOpen ? layout.numbers(value) : probe.numbers(value, level);
        addItem(Recipe.FIELDS, layout.parts(value), numbers);
      } catch (IllegalAccessException | IOException thrown) {
        fail(thrown);
      }
    }
  }

  @Override
  public PutField putFields() {
    Hook current = hook();
    if (!current.level.hasFields()) {
      refuse("puts fields that a recipe does not have");
    }
    if (current.fields == null) {
      current.fields = new NamedFields.Written(current.level.layout);
    }
    return current.fields;
  }

  @Override
  public void writeFields() {
    NamedFields.Written fields = hook().fields;
    if (fields == null) {
      refuse("writes fields that it has not put");
    } else {
      addItem(Recipe.FIELDS, fields.parts, fields.numbers);
    }
  }

  @Override
  public void writeUnshared(@Nullable Object value) {
    refuse("writes an object unshared");
  }

  @Override
  public void reset() {
    refuse("resets the stream");
  }

  private void addItem(int kind, @Nullable Object[] parts, int[] numbers) {
    if (failure != null) {
      return;
    }
    try {
      endData();
      int from = script.add(parts);
      int step = script.step(kind, from, 0, 0);
      script.numbers(numbers);
      for (int part = 0; part < parts.length; part++) {
        walker.walk(from + part);
      }
      script.enclose(step);
    } catch (Throwable thrown) {
      failure = failure == null ? thrown : failure; // no call, since the stack may have run out
    }
  }

  private void endData() {
    if (bytes.size() > 0) {
      script.enclose(script.step(Recipe.DATA, script.addOne(bytes.toByteArray()), 0, 0));
      bytes.reset();
    }
  }

  private Hook hook() {
    return requireNonNull(hook);
  }

  private void refuse(String why) {
    fail(hook().level.refuse(why));
  }

  private void fail(Throwable thrown) {
    failure = failure == null ? thrown : failure;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}

  @Override
  public void write(byte[] source) throws IOException {
    data.write(source);
  }

  @Override
  public void write(byte[] source, int from, int count) throws IOException {
    data.write(source, from, count);
  }

  @Override
  public void write(int value) throws IOException {
    data.write(value);
  }

  @Override
  public void writeBoolean(boolean value) throws IOException {
    data.writeBoolean(value);
  }

  @Override
  public void writeByte(int value) throws IOException {
    data.writeByte(value);
  }

  @Override
  public void writeShort(int value) throws IOException {
    data.writeShort(value);
  }

  @Override
  public void writeChar(int value) throws IOException {
    data.writeChar(value);
  }

  @Override
  public void writeInt(int value) throws IOException {
    data.writeInt(value);
  }

  @Override
  public void writeLong(long value) throws IOException {
    data.writeLong(value);
  }

  @Override
  public void writeFloat(float value) throws IOException {
    data.writeFloat(value);
  }

  @Override
  public void writeDouble(double value) throws IOException {
    data.writeDouble(value);
  }

  @Override
  public void writeBytes(String value) throws IOException {
    data.writeBytes(value);
  }

  @Override
  public void writeChars(String value) throws IOException {
    data.writeChars(value);
  }

  @Override
  public void writeUTF(String value) throws IOException {
    data.writeUTF(value);
  }
}
