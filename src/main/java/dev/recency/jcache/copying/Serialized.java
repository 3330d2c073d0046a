package dev.recency.jcache.copying;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Objects as real serialization writes them. Immutable, so any number of threads may read them.
 *
 * <p>The bytes never leave the JVM. So classes are resolved once, on writing, and listed beside the
 * bytes in the order in which the stream introduces them. The stream spells out a descriptor only
 * where a class resolves to another, which saves much of a small stream's size and reading time.
 */
final class Serialized {
  private final byte[] bytes;
  private final Class<?>[] classes;

  private Serialized(byte[] bytes, Class<?>[] classes) {
    this.bytes = bytes;
    this.classes = classes;
  }

  static Serialized of(Object value, ClassResolver resolver) throws IOException {
    var output = new Output(new ByteArrayOutputStream(), resolver, object -> false);
    output.writeObject(value);
    return output.result();
  }

  /** Writes the values in turn, or returns null if they refer to one of the excluded objects. */
  static @Nullable Serialized apartFrom(
      Predicate<Object> excluded, List<Object> values, ClassResolver resolver) throws IOException {
    var output = new Output(new ByteArrayOutputStream(), resolver, excluded);
    for (Object value : values) {
      output.writeObject(value);
    }
    return output.metExcluded ? null : output.result();
  }

  /** Returns a new stream of the objects, which needs no closing. */
  ObjectInputStream open() throws IOException {
    return new Input(bytes, classes);
  }

  private static final class Output extends ObjectOutputStream {
    private final ByteArrayOutputStream bytes;
    private final ClassResolver resolver;
    private final Predicate<Object> excluded;
    private final List<Class<?>> classes = new ArrayList<>();
    private boolean metExcluded;

    Output(ByteArrayOutputStream bytes, ClassResolver resolver, Predicate<Object> excluded)
        throws IOException {
      super(bytes);
      this.bytes = bytes;
      this.resolver = resolver;
      this.excluded = excluded;
      enableReplaceObject(true);
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      Class<?> resolved = resolver.resolve(descriptor.forClass());
      classes.add(resolved);
      boolean spelledOut = resolved != descriptor.forClass();
      writeBoolean(spelledOut);
      if (spelledOut) {
        super.writeClassDescriptor(descriptor);
      }
    }

    @Override
    protected void annotateProxyClass(Class<?> type) {
      classes.add(resolver.resolve(type));
    }

    @Override
    protected @Nullable Object replaceObject(Object value) {
      metExcluded |= excluded.test(value);
      // The stream is of no use any more, so going deeper would only risk the stack.
      return metExcluded ? null : value;
    }

    Serialized result() throws IOException {
      flush();
      return new Serialized(bytes.toByteArray(), classes.toArray(Class<?>[]::new));
    }
  }

  private static final class Input extends ObjectInputStream {
    private final Class<?>[] classes;
    private int next;

    Input(byte[] bytes, Class<?>[] classes) throws IOException {
      super(new ByteArrayInputStream(bytes));
      this.classes = classes;
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      boolean spelledOut = readBoolean();
      return spelledOut ? super.readClassDescriptor() : ObjectStreamClass.lookupAny(classes[next]);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor) {
      return classes[next++];
    }

    @Override
    protected Class<?> resolveProxyClass(String[] interfaces) {
      return classes[next++];
    }
  }
}
