package dev.recency.jcache.provider;

import dev.recency.core.time.Background;
import dev.recency.jcache.sharing.Engine;

/** What a manager lends to each of its caches. The manager closes it; a cache never does. */
record Environment(ClassLoader loader, Background background, Engine engine) {}
