package dev.recency.jcache.copying;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What copying knows of classes and their instances, for those who look inside values too. */
public final class Insides {
  private Insides() {}

  /** Returns whether a class is one of the JDK's. */
  public static boolean isFromJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** The JDK counts as closed whatever the command line opens, so that it behaves in one way. */
  public static boolean isOpen(Class<?> type) {
    return !isFromJdk(type)
        && type.getModule().isOpen(type.getPackageName(), Insides.class.getModule());
  }

  /** Returns whether a class's instances describe classes, so that all frozen forms share them. */
  public static boolean isPlan(Class<?> type) {
    return Plan.class.isAssignableFrom(type) || type == Level.class;
  }

  /**
   * Returns whether serialization would write only the fields of a class that are not transient.
   */
  public static boolean dropsTransientFields(Class<?> type) {
    return Plans.of(type) instanceof ObjectShape;
  }

  /**
   * Shows the objects that serialization would write next after this one, and goes no deeper.
   *
   * @return the number of bytes written beside them
   */
  public static int showParts(Object value, Consumer<@Nullable Object> viewer) throws IOException {
    return Probe.showParts(value, viewer);
  }
}
