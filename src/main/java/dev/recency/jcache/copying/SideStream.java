package dev.recency.jcache.copying;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A real stream for the parts of a value that only serialization can copy. For one thread.
 *
 * <p>Where such a part refers to an object that the recipe has, the stream gets a {@link
 * Serialized.Link} in its place. Where the recipe refers to one that the stream has, it is written
 * again, which gives a back reference. So what is reached both ways stays one object.
 */
final class SideStream extends Serialized.Output {
  /** The recipe's side. */
  interface Links {
    int NONE = -1;

    /** Returns a slot that will hold an object's copy, or none if the stream is to make it. */
    int slotOf(Object value) throws Unfaithful;
  }

  private final Links recipe;
  private final IntStream.Builder links = IntStream.builder();
  private @Nullable Unfaithful failure;
  private boolean isFinished;
  private boolean hasMetNew;

  SideStream(ClassResolver classes, Links recipe) throws IOException {
    super(classes);
    this.recipe = recipe;
    enableReplaceObject(true);
  }

  void writePart(Object part) throws IOException {
    writeObject(part);
    if (failure != null) {
      throw failure;
    }
  }

  /**
   * Ends the stream. It has only seen what stands in for a disguised object, so to learn whether it
   * has met one, that is written now: an object that it knows is not offered for replacement.
   */
  Serialized finish(List<Object> disguised) throws IOException {
    Serialized result = result(links.build().toArray());
    isFinished = true;
    for (Object original : disguised) {
      hasMetNew = false;
      writeObject(original);
      if (!hasMetNew) {
        String name = original.getClass().getName();
        throw new Unfaithful("a " + name + " is both inside and outside a serialized part", false);
      }
    }
    return result;
  }

  @Override
  protected @Nullable Object replaceObject(@Nullable Object value) {
    hasMetNew = true;
    if (value == null || isFinished || failure != null) {
      return null;
    }
    try {
      int slot = recipe.slotOf(JdkValues.undisguised(value));
      if (slot == Links.NONE) {
        return value;
      }
      links.add(slot);
      return new Serialized.Link();
    } catch (Unfaithful obstacle) {
      failure = obstacle; // thrown later, where no hook can swallow it
      return null;
    }
  }
}
