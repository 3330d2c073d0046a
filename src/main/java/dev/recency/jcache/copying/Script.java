package dev.recency.jcache.copying;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The template and the steps of a {@link Recipe} while it is being written. For one thread. */
final class Script {
  private @Nullable Object[] template = new Object[16];
  private int slotCount;
  private int[] steps = new int[16];
  private int length;

  /** Gives each part a slot, side by side, and returns the first. */
  int add(@Nullable Object... parts) {
    int from = slotCount;
    slotCount = Math.addExact(from, parts.length);
    if (slotCount > template.length) {
      template = Arrays.copyOf(template, Math.max(slotCount, 2 * template.length));
    }
    System.arraycopy(parts, 0, template, from, parts.length);
    return from;
  }

  int addOne(@Nullable Object part) {
    return add(new Object[] {part});
  }

  /** Gives up the slots from this one on, which no step uses. */
  void dropFrom(int slot) {
    slotCount = slot;
  }

  @Nullable Object get(int slot) {
    return template[slot];
  }

  void set(int slot, @Nullable Object value) {
    template[slot] = value;
  }

  /** Adds a step, and returns where it is. */
  int step(int action, int slot, int from, int count) {
    int at = extend(Recipe.STEP_LENGTH);
    steps[at] = action;
    steps[at + 1] = slot;
    steps[at + 2] = from;
    steps[at + 3] = count;
    return at;
  }

  /** Adds the numbers of the last step. */
  void numbers(int[] numbers) {
    int at = extend(numbers.length);
    System.arraycopy(numbers, 0, steps, at, numbers.length);
  }

  /** Makes the steps since this one part of it: its count becomes the place where they end. */
  void enclose(int step) {
    steps[step + 3] = length;
  }

  /** Returns the recipe, or the root itself if it needs no step. */
  @Nullable Object finish(boolean needsReplay, @Nullable Serialized stream) {
    return length == 0
        ? template[0]
        : new Recipe(
            Arrays.copyOf(template, slotCount), Arrays.copyOf(steps, length), needsReplay, stream);
  }

  private int extend(int more) {
    int at = length;
    length = Math.addExact(at, more);
    if (length > steps.length) {
      steps = Arrays.copyOf(steps, Math.max(length, 2 * steps.length));
    }
    return at;
  }
}
