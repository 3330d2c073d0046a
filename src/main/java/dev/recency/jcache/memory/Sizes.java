package dev.recency.jcache.memory;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** How this JVM lays objects out, from its flags. Where it shows none, from the usual ones. */
final class Sizes {
  static final int REFERENCE =
      flag("UseCompressedOops", Runtime.getRuntime().maxMemory() < 32L << 30) ? 4 : 8;

  static final int HEADER =
      flag("UseCompactObjectHeaders", false)
          ? 8
          : flag("UseCompressedClassPointers", true) ? 12 : 16;

  static final boolean COMPACT_STRINGS = flag("CompactStrings", true);

  private static final long ALIGNMENT = Long.parseLong(option("ObjectAlignmentInBytes", "8"));

  /** Under G1, an object of more than half a region takes whole regions. Else 0. */
  private static final long REGION =
      flag("UseG1GC", false) ? Long.parseLong(option("G1HeapRegionSize", "0")) : 0;

  private Sizes() {}

  /** Returns the size of an object with so many references, and so many bytes of primitives. */
  static long object(int references, long bytes) {
    return roundUp(HEADER + (long) references * REFERENCE + bytes, ALIGNMENT);
  }

  static long array(long length, int elementSize) {
    long size = object(0, Integer.BYTES + length * elementSize);
    return REGION > 0 && size > REGION / 2 ? roundUp(size, REGION) : size;
  }

  static long references(long length) {
    return array(length, REFERENCE);
  }

  /** Returns the size of a field or an element. */
  static int of(Class<?> type) {
    if (!type.isPrimitive()) {
      return REFERENCE;
    } else if (type == byte.class || type == boolean.class) {
      return 1;
    } else if (type == char.class || type == short.class) {
      return 2;
    }
    return type == int.class || type == float.class ? 4 : 8;
  }

  private static long roundUp(long size, long powerOfTwo) {
    return (size + powerOfTwo - 1) & -powerOfTwo;
  }

  private static boolean flag(String name, boolean usual) {
    return Boolean.parseBoolean(option(name, String.valueOf(usual)));
  }

  private static String option(String name, String usual) {
    try {
      var jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return jvm == null ? usual : jvm.getVMOption(name).getValue();
    } catch (RuntimeException | LinkageError notThisJvm) {
      return usual;
    }
  }
}
