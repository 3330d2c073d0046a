package dev.recency.jcache.copying;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.NotActiveException;
import java.io.ObjectInputStream;
import java.io.ObjectInputValidation;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Objects as real serialization writes them. Immutable, so any number of threads may read them.
 *
 * <p>Classes are resolved once, on writing, and listed beside the bytes in the order in which the
 * stream introduces them. The stream spells out a descriptor only where a class resolves to
 * another, which saves much of a small stream's size and reading time. Warm-start files hold these
 * bytes, so their form is fixed.
 */
public final class Serialized {
  private static final int[] NO_LINKS = {};
  private static final Object[] NO_SLOTS = {};

  private final byte[] bytes;
  private final Class<?>[] classes;

  /** The slot of each {@link Link}, in the stream's order. */
  private final int[] links;

  /** Stands in a {@link SideStream} for an object of the recipe. */
  static final class Link implements Serializable {
    private static final long serialVersionUID = 1;
  }

  private Serialized(byte[] bytes, Class<?>[] classes, int[] links) {
    this.bytes = bytes;
    this.classes = classes;
    this.links = links;
  }

  /** Puts together what {@link #bytes} and {@link #classes} gave. */
  public static Serialized of(byte[] bytes, Class<?>[] classes) {
    return new Serialized(bytes, classes, NO_LINKS);
  }

  /** Returns the stream, for reading only. */
  public byte[] bytes() {
    return bytes;
  }

  /** Returns the classes that it introduces. */
  public List<Class<?>> classes() {
    return List.of(classes);
  }

  /** Serializes a value whole. */
  public static Serialized of(Object value, ClassResolver resolver) throws IOException {
    var output = new Output(resolver);
    output.writeObject(value);
    return output.result(NO_LINKS);
  }

  /** Returns a new copy of a value that was serialized whole. */
  public @Nullable Object read() throws IOException, ClassNotFoundException {
    return new Input(this, NO_SLOTS).readObject();
  }

  /** Returns a new stream of the parts for one run of a recipe. It needs no closing. */
  Input openBeside(@Nullable Object[] slots) throws IOException {
    return new Input(this, slots);
  }

  static class Output extends ObjectOutputStream {
    private final ByteArrayOutputStream bytes;
    private final ClassResolver resolver;
    private final List<Class<?>> classes = new ArrayList<>();

    Output(ClassResolver resolver) throws IOException {
      this(new ByteArrayOutputStream(), resolver);
    }

    private Output(ByteArrayOutputStream bytes, ClassResolver resolver) throws IOException {
      super(bytes);
      this.bytes = bytes;
      this.resolver = resolver;
    }

    @Override
    protected final void writeClassDescriptor(ObjectStreamClass descriptor) throws IOException {
      Class<?> type = descriptor.forClass();
      Class<?> resolved = type == Link.class ? type : resolver.resolve(type);
      classes.add(resolved);
      boolean spelledOut = resolved != type;
      writeBoolean(spelledOut);
      if (spelledOut) {
        super.writeClassDescriptor(descriptor);
      }
    }

    @Override
    protected final void annotateProxyClass(Class<?> type) {
      classes.add(resolver.resolve(type));
    }

    final Serialized result(int[] links) throws IOException {
      flush();
      return new Serialized(bytes.toByteArray(), classes.toArray(Class<?>[]::new), links);
    }
  }

  static final class Input extends ObjectInputStream {
    private final Serialized source;
    private final @Nullable Object[] slots;
    private int nextClass;
    private int nextLink;
    private boolean hasValidation;

    private Input(Serialized source, @Nullable Object[] slots) throws IOException {
      super(new ByteArrayInputStream(source.bytes));
      this.source = source;
      this.slots = slots;
      enableResolveObject(source.links.length > 0);
    }

    @Nullable Object readPart() throws IOException, ClassNotFoundException {
      Object part = readObject();
      if (hasValidation) {
        throw new Unfaithful("a part registers a validation, which must see the whole", false);
      }
      return part;
    }

    @Override
    public void registerValidation(ObjectInputValidation validation, int priority)
        throws NotActiveException, InvalidObjectException {
      hasValidation = true;
      super.registerValidation(validation, priority);
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      boolean spelledOut = readBoolean();
      return spelledOut
          ? super.readClassDescriptor()
          : ObjectStreamClass.lookupAny(source.classes[nextClass]);
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass descriptor) {
      return source.classes[nextClass++];
    }

    @Override
    protected Class<?> resolveProxyClass(String[] interfaces) {
      return source.classes[nextClass++];
    }

    @Override
    protected @Nullable Object resolveObject(Object value) {
      return value instanceof Link ? slots[source.links[nextLink++]] : value;
    }
  }
}
