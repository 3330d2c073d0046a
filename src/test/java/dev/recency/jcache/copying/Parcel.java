package dev.recency.jcache.copying;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** An application's class, which tests load again in other loaders and modules. */
public final class Parcel implements Serializable, Supplier<List<Object>> {
  private static final long serialVersionUID = 1;

  private final List<Object> contents =
      new ArrayList<>(List.of(Size.LARGE, new Label("fragile"), new Size[0], Label.class));

  @Override
  public List<Object> get() {
    return contents;
  }

  /** An enum of the application's. */
  public enum Size {
    LARGE
  }

  /** A record of the application's. */
  public record Label(String text) implements Serializable {}

  /** An interface of the application's, for proxies. */
  public interface Tracked {}
}
