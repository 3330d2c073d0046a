package dev.recency.jcache.provider;

import dev.recency.core.time.Background;
import dev.recency.jcache.sharing.Engine;
import dev.recency.jcache.warmstart.Place;
import java.nio.file.Path;
import java.util.Optional;

/** What a manager lends to each of its caches. The manager closes it; a cache never does. */
record Environment(
    ClassLoader loader, Background background, Engine engine, Optional<Path> directory) {
  /** Returns where a cache has its warm start, if it can have one. */
  Optional<Place> placeOf(String name) {
    return directory.map(path -> new Place(path, name));
  }
}
