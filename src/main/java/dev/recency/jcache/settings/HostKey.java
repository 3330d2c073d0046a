package dev.recency.jcache.settings;

/**
 * One {@code recency.} key from a framework that has its own ways to configure an application.
 *
 * @param place where the user wrote it, for messages
 * @param isLoose whether only the letters and digits of the cache's name count
 */
public record HostKey(String key, String value, String place, boolean isLoose) {}
