package dev.recency.jcache.settings;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The model that every format is read into: all that one file or set of properties says. */
public final class Source {
  public final Layer manager = new Layer();
  public final Layer defaults = new Layer();

  /**
   * What some names take in place of {@link #defaults}. Ehcache and Caffeine give the caches in
   * their files other defaults than those that code creates.
   */
  public final Map<String, Layer> defaultsByName = new HashMap<>();

  /** By the part of the pattern before its star. */
  final Map<String, Layer> patterns = new HashMap<>();

  public final Map<String, Layer> named = new HashMap<>();
  final Set<String> declared = new LinkedHashSet<>();

  /** The place of the first key that declared each cache merely by giving it a setting. */
  public final Map<String, String> declaringKeys = new HashMap<>();

  /**
   * By {@link #loosely}, for where a name cannot be spelled exactly, as in an environment variable.
   */
  final Map<String, Layer> looselyNamed = new HashMap<>();

  /** Returns the letters and digits of a name, in lower case. */
  public static String loosely(String name) {
    return name.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
  }

  /** Has the settings by name apply to every name with the same letters, and declare nothing. */
  public void loosen() {
    named.forEach((name, layer) -> layerOf(looselyNamed, loosely(name)).putAll(layer));
    named.clear();
    declared.clear();
    declaringKeys.clear();
  }

  /** Declares a cache, and returns the layer of its own settings. */
  public Layer declare(String name) {
    declared.add(name);
    return tune(name);
  }

  /** Returns the layer of one cache's own settings, and leaves it to code to create that cache. */
  public Layer tune(String name) {
    return layerOf(named, name);
  }

  public Layer pattern(String prefix) {
    return layerOf(patterns, prefix);
  }

  /** Takes over every value of a stronger source, each in its own scope. */
  public void overlay(Source stronger) {
    manager.putAll(stronger.manager);
    defaults.putAll(stronger.defaults);
    defaultsByName.values().forEach(layer -> layer.putAll(stronger.defaults));
    stronger.patterns.forEach((prefix, layer) -> pattern(prefix).putAll(layer));
    stronger.named.forEach(
        (name, layer) -> {
          tune(name).putAll(layer);
          looselyNamed
              .getOrDefault(loosely(name), new Layer())
              .settings()
              .removeAll(layer.settings());
        });
    stronger.looselyNamed.forEach((name, layer) -> layerOf(looselyNamed, name).putAll(layer));
    stronger.declaringKeys.forEach(
        (name, place) -> {
          if (!declared.contains(name)) {
            declaringKeys.put(name, place);
          }
        });
    declared.addAll(stronger.declared);
  }

  private static Layer layerOf(Map<String, Layer> layers, String key) {
    return layers.computeIfAbsent(key, unused -> new Layer());
  }
}
