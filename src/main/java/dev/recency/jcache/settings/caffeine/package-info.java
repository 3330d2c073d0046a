/**
 * Reads Caffeine's HOCON files. Start at {@code CaffeineReader}. May import the settings model.
 * Only {@code Hocon} may import Typesafe Config, which is optional.
 */
@NullMarked
package dev.recency.jcache.settings.caffeine;

import org.jspecify.annotations.NullMarked;
