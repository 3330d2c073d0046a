package dev.recency.jcache.settings;

import org.jspecify.annotations.Nullable;

/** A JSR-107 listener as settings describe it: by the names of its class and its filter's. */
public record ListenerSpec(
    String listener, @Nullable String filter, boolean oldValueRequired, boolean synchronous) {}
