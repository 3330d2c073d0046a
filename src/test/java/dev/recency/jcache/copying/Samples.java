package dev.recency.jcache.copying;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One class for each feature of Java serialization, and serialization itself as the oracle. */
@SuppressWarnings({"UnusedVariable", "JavaUtilDate"}) // Description reads fields by reflection.
final class Samples {
  private Samples() {}

  static Object serializedCopy(Object value) throws IOException, ClassNotFoundException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }

  enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "green";
      }
    }
  }

  /** Its hash depends on a field, which is still unset while a cycle is being read. */
  static class Plain implements Serializable {
    String name = "plain";
    Object left;
    Object right;
    transient String scratch = "not serialized";

    @Override
    public int hashCode() {
      return Objects.hashCode(name);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Plain plain && Objects.equals(name, plain.name);
    }
  }

  static final class Primitives extends Plain {
    private final boolean flag;
    private final byte tiny;
    private final char letter;
    private final short small;
    private final int whole;
    private final long large;
    private final float rough;
    private final double fine;
    private transient int skipped = 1;

    Primitives(long bits) {
      flag = bits % 2 == 0;
      tiny = (byte) bits;
      letter = (char) (bits >> 3);
      small = (short) (bits >> 5);
      whole = (int) (bits >> 7);
      large = bits;
      rough = Float.intBitsToFloat((int) bits);
      fine = Double.longBitsToDouble(bits);
    }
  }

  static class UnserializableBase {
    String origin = "constructed";
  }

  static final class Derived extends UnserializableBase implements Serializable {
    final Object part;

    Derived(Object part) {
      this.part = part;
      origin = "changed";
    }
  }

  /** Rebuilds a transient from what it can see of its parts, as Spring's SimpleKey does. */
  static class Rebuilding extends Plain {
    int generation;
    transient String seen;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      generation++;
      seen = glanceAt(left) + glanceAt(right);
    }
  }

  static final class RebuildingChild extends Rebuilding {
    String own = "own";
    transient String before;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      before = own + seen;
      in.defaultReadObject();
    }
  }

  /** Notes how many hooks of its kind it is read inside. */
  static final class Nesting extends Plain {
    private static final ThreadLocal<int[]> DEPTH = ThreadLocal.withInitial(() -> new int[1]);
    Object inner;
    transient int depth;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      depth = DEPTH.get()[0]++;
      try {
        in.defaultReadObject();
      } finally {
        DEPTH.get()[0]--;
      }
    }
  }

  static final class ReadingFields extends Plain {
    int number = 3;

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      number = 2 * in.readFields().get("number", 0);
    }
  }

  static final class Writing extends Plain {
    transient Object extra;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeObject(extra);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      in.defaultReadObject();
      extra = in.readObject();
    }
  }

  static final class Listing extends Plain {
    private static final ObjectStreamField[] serialPersistentFields = {
      new ObjectStreamField("listed", String.class)
    };
    String listed = "listed";
    String unlisted = "unlisted";
  }

  static final class External extends Plain implements Externalizable {
    public External() {}

    @Override
    public void writeExternal(ObjectOutput out) throws IOException {
      out.writeObject(right);
    }

    @Override
    public void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
      left = in.readObject();
    }
  }

  /** Like Spring's NullValue. */
  static final class Singleton implements Serializable {
    static final Singleton INSTANCE = new Singleton();

    private Object readResolve() {
      return INSTANCE;
    }
  }

  static final class Replacing extends Plain {
    private Object writeReplace() {
      return new StandIn(name, left);
    }
  }

  record StandIn(String name, Object part) implements Serializable {
    private Object readResolve() {
      var resolved = new Replacing();
      resolved.name = name;
      resolved.right = part;
      return resolved;
    }
  }

  static final class ReplacingWithItsOwnKind extends Plain {
    private Object writeReplace() {
      var twin = new ReplacingWithItsOwnKind();
      twin.name = name + "'";
      twin.left = right;
      return twin;
    }
  }

  record Pair(Object second, long number, Object first) implements Serializable {}

  /** Its constructor does not leave its components as they are. */
  record Counting(int generation, String seen, Object part) implements Serializable {
    Counting {
      generation++;
      seen = glanceAt(part);
    }
  }

  static final class MutableDecimal extends BigDecimal {
    Object part;

    MutableDecimal(Object part) {
      super(1);
      this.part = part;
    }
  }

  static final class TaggedDate extends Date {
    Object part;

    TaggedDate(Object part) {
      super(0);
      this.part = part;
    }
  }

  static final class TaggedList extends ArrayList<Object> {
    String tag = "tag";
  }

  static final class BoundedMap extends LinkedHashMap<Object, Object> {
    int bound = 20;

    BoundedMap(boolean isInAccessOrder) {
      super(4, 0.75f, isInAccessOrder);
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<Object, Object> eldest) {
      return size() > bound;
    }
  }

  /** Writes primitives between its objects, and reads them back in other sizes. */
  static final class Mixing extends Plain {
    transient long number;
    transient String text;
    transient Object extra;

    Mixing(long number) {
      this.number = number;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeLong(number);
      out.writeUTF("t\u00e9xt \0");
      out.writeObject(right);
      out.writeFloat(0.5f);
      out.write(new byte[] {1, 2, 3});
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      number = in.readInt() + (long) in.readUnsignedShort() + in.readShort();
      text = in.readUTF() + in.read();
      extra = in.readObject();
      text += in.readFloat() + Arrays.toString(in.readAllBytes());
    }
  }

  static final class PuttingFields implements Serializable {
    private static final ObjectStreamField[] serialPersistentFields = {
      new ObjectStreamField("count", long.class),
      new ObjectStreamField("unset", char.class),
      new ObjectStreamField("held", Object.class)
    };
    long number;
    Object part;

    PuttingFields(long number, Object part) {
      this.number = number;
      this.part = part;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.putFields().put("count", number);
      out.putFields().put("held", part);
      out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      ObjectInputStream.GetField fields = in.readFields();
      number = fields.get("count", 1L) + fields.get("unset", 'x');
      part = fields.get("held", "absent");
    }
  }

  /** Leaves some of what it wrote unread, which a stream then skips. */
  static final class ReadingLess extends Plain {
    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      out.writeInt(1);
      out.writeObject(new Object[] {left, this});
    }
  }

  static final class Unsharing extends Plain {
    transient Object own;

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.writeUnshared(new Object[] {left});
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
      own = in.readUnshared();
    }
  }

  /** Notes a call, since deserialization need make none. */
  static final class ByText implements Comparator<Object>, Serializable {
    transient boolean wasCalled;

    @Override
    public int compare(Object first, Object second) {
      wasCalled = true;
      return first.toString().compareTo(second.toString());
    }
  }

  /** What a hook can see of a part, which inside a cycle may be half read. */
  private static String glanceAt(Object part) {
    if (part instanceof Plain plain) {
      return "sees " + plain.name;
    } else if (part instanceof Object[] array) {
      return "sees " + Arrays.stream(array).filter(Objects::nonNull).count();
    } else if (part instanceof ArrayList || part instanceof LinkedList) {
      return "sees " + ((List<?>) part).size();
    }
    return "sees nothing";
  }
}
