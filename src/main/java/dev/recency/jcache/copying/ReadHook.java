package dev.recency.jcache.copying;

import static java.lang.invoke.MethodType.methodType;

import java.io.IOException;
import java.io.NotActiveException;
import java.io.ObjectInputStream;
import java.io.ObjectInputValidation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@code readObject} method of the usual kind, which calls {@code defaultReadObject} once
 * and then checks fields or rebuilds transient ones. Any other use of the stream fails, and since
 * that first happens in the trial thaw, such a value is stored serialized.
 */
record ReadHook(MethodHandle filler, MethodHandle readObject) {

  /** Returns a {@link FieldLayout#FILLER} that leaves it to the hook to call the given one. */
  static MethodHandle around(MethodHandle filler, MethodHandle readObject)
      throws ReflectiveOperationException {
    var type = methodType(void.class, Object.class, ObjectInputStream.class);
    var hook = new ReadHook(filler, readObject.asType(type));
    return MethodHandles.lookup().bind(hook, "run", FieldLayout.FILLER);
  }

  void run(Object target, @Nullable Object[] slots, int from, int[] numbers, int at)
      throws Throwable {
    var stream =
        new FieldsOnly() {
          @Override
          void setFields() throws Throwable {
            filler.invokeExact(target, slots, from, numbers, at);
          }
        };
    readObject.invokeExact(target, (ObjectInputStream) stream);
    // Checked here, because the hook may have caught the exception.
    if (!stream.fieldsRead || stream.failed) {
      throw stream.fail();
    }
  }

  /** A stream without bytes: the inherited methods that would read some throw. */
  private abstract static class FieldsOnly extends ObjectInputStream {
    boolean fieldsRead;
    boolean failed;

    FieldsOnly() throws IOException {}

    abstract void setFields() throws Throwable;

    @Override
    public void defaultReadObject() throws IOException {
      if (fieldsRead) {
        throw fail();
      }
      fieldsRead = true;
      try {
        setFields();
      } catch (Error error) {
        throw error;
      } catch (Throwable mismatch) {
        failed = true;
        throw new IOException(mismatch);
      }
    }

    @Override
    protected Object readObjectOverride() throws IOException {
      throw fail();
    }

    @Override
    public GetField readFields() throws IOException {
      throw fail();
    }

    @Override
    public void registerValidation(ObjectInputValidation validation, int priority)
        throws NotActiveException {
      throw fail();
    }

    NotActiveException fail() {
      failed = true;
      return new NotActiveException("readObject needs more of a stream than defaultReadObject");
    }
  }
}
