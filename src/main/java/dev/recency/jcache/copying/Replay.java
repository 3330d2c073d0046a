package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.NotActiveException;
import java.io.ObjectInputValidation;
import org.jspecify.annotations.Nullable;

/**
 * The stream that a {@code readObject} or {@code readExternal} method gets in one run of a recipe.
 * It hands out what the {@link Capture} took, and makes each object when the hook asks for it.
 *
 * <p>A hook that reads something else than was written fails. That first happens in the trial run
 * at the write, and the class is then left to a real stream.
 */
final class Replay extends PrimitiveInput {
  private final Recipe recipe;
  private final int[] steps;
  private final @Nullable Object[] slots;
  private final Serialized.@Nullable Input sideStream;

  // The hook that is running, and the places of its items that are left.
  private @Nullable Level level;
  private @Nullable Object copy;
  private int next;
  private int end;

  /** The first, which stands even if a hook swallows it. */
  private @Nullable Throwable failure;

  Replay(Recipe recipe, @Nullable Object[] slots, Serialized.@Nullable Input sideStream)
      throws IOException {
    this.recipe = recipe;
    this.steps = recipe.steps;
    this.slots = slots;
    this.sideStream = sideStream;
  }

  /** Has one level of a copy read itself from the items between two places. */
  void read(Level reader, Object target, int from, int to) throws Throwable {
    Level outerLevel = level;
    Object outerCopy = copy;
    int outerNext = next;
    int outerEnd = end;
    level = reader;
    copy = target;
    next = from;
    end = to;
    try {
      reader.read(target, this);
      // A stream also makes the objects that a hook leaves unread.
      for (skipData(); next < end; skipData()) {
        take(Recipe.OBJECT, 0);
      }
    } catch (Throwable thrown) {
      failure = failure == null ? thrown : failure;
    }
    if (failure != null) {
      throw failure;
    }
    level = outerLevel;
    copy = outerCopy;
    next = outerNext;
    end = outerEnd;
  }

  @Override
  protected @Nullable Object readObjectOverride() throws IOException {
    return slots[steps[take(Recipe.OBJECT, 0) + 1]];
  }

  @Override
  public void defaultReadObject() throws IOException {
    Level reader = level();
    if (reader.access == Level.Access.NONE) {
      throw refuse("is Externalizable, and reads its fields");
    } else if (reader.access == Level.Access.CLOSED && reader.layout.bindsAny()) {
      throw refuse("has fields that cannot be set");
    } else if (reader.hasFields()) {
      int item = take(Recipe.FIELDS, reader.layout.numberCount());
      try {
        reader.setFields(
            requireNonNull(copy), slots, steps[item + 1], steps, item + Recipe.STEP_LENGTH);
      } catch (Throwable thrown) {
        throw fail(thrown);
      }
    }
  }

  @Override
  public GetField readFields() throws IOException {
    Level reader = level();
    if (reader.access == Level.Access.NONE || reader.access == Level.Access.CONSTRUCTED) {
      throw refuse("reads fields that a recipe does not have");
    } else if (!reader.hasFields()) {
      return new NamedFields.Read(reader, slots, 0, steps, 0);
    }
    int item = take(Recipe.FIELDS, reader.layout.numberCount());
    return new NamedFields.Read(reader, slots, steps[item + 1], steps, item + Recipe.STEP_LENGTH);
  }

  @Override
  public Object readUnshared() throws IOException {
    throw refuse("reads an object unshared");
  }

  @Override
  public void registerValidation(ObjectInputValidation validation, int priority)
      throws NotActiveException {
    throw new NotActiveException(refuse("registers a validation").getMessage());
  }

  @Override
  byte @Nullable [] nextData() {
    if (next >= end || steps[next] != Recipe.DATA) {
      return null;
    }
    byte[] data = (byte[]) slots[steps[next + 1]];
    next = steps[next + 3];
    return data;
  }

  /** Makes the objects of the next item, which must be of this kind, and returns its place. */
  private int take(int kind, int numbers) throws IOException {
    int item = next;
    if (failure != null || item >= end || steps[item] != kind || hasDataLeft()) {
      throw failure != null ? fail(failure) : refuse("does not read what it wrote");
    }
    int first = item + Recipe.STEP_LENGTH + numbers;
    next = steps[item + 3];
    if (first < next) {
      try {
        recipe.run(slots, first, next, this, sideStream);
      } catch (Throwable thrown) {
        throw fail(thrown);
      }
    }
    return item;
  }

  private Level level() {
    return requireNonNull(level);
  }

  private IOException refuse(String why) {
    return fail(level().refuse(why));
  }

  private IOException fail(Throwable thrown) {
    failure = failure == null ? thrown : failure;
    return thrown instanceof IOException same ? same : new IOException(thrown);
  }
}
