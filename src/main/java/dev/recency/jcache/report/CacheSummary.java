package dev.recency.jcache.report;

import dev.recency.LruStats;
import java.util.Map;
import java.util.Optional;

/**
 * All that the report says about one cache.
 *
 * @param name the cache's name, as it is
 * @param settings the effective settings, spelled as in a settings file, in the order to show
 * @param size the number of entries
 * @param weight the sum of their weights
 * @param stats the counts so far
 * @param countsReads whether statistics are on, without which hits and evictions are not counted
 * @param curve the hit-rate curve, if it is on
 */
public record CacheSummary(
    String name,
    Map<String, String> settings,
    long size,
    long weight,
    LruStats stats,
    boolean countsReads,
    Optional<Curve> curve) {}
