package dev.recency.benchmarks;

import static dev.recency.benchmarks.Batch.SIZE;
import static dev.recency.benchmarks.CacheSpec.Feature.STATISTICS;

import java.time.Duration;
import java.util.Locale;
import java.util.function.IntFunction;

/** What is timed. A JVM runs one workload on one contender, so each loop sees one class. */
public enum Workload {
  HITS("All hits"),
  UPDATES("25% updates"),
  EVICTING("Evicting"),
  INVOKE("Hits through invoke"),
  LIFETIME("Hits with lifetime and statistics"),
  BY_VALUE("Hits by value"),
  FLOOD("Equal hash codes"),
  SPRING("Spring @Cacheable call, by value"),
  BOOT("Spring Boot @Cacheable call, by reference"),
  HIBERNATE("Hibernate find in a new session");

  public final String title;

  Workload(String title) {
    this.title = title;
  }

  /** Returns whether the contender can do this workload's work. */
  public boolean suits(Contender contender) {
    return switch (this) {
      case HITS, UPDATES, EVICTING, FLOOD -> true;
      case INVOKE, BY_VALUE -> contender.isJCache();
      // cache2k leaves lifetimes to a timer thread, and does not read the clock on a hit.
      case LIFETIME ->
          contender.isRecency() || (contender.isJCache() && contender != Contender.CACHE2K);
      // The frameworks get a provider's default settings, so Recency's variants would be alike.
      case SPRING, HIBERNATE ->
          contender.isRecency() ? contender == Contender.RECENCY : contender.isJCache();
      case BOOT -> contender == Contender.RECENCY || contender == Contender.CAFFEINE;
    };
  }

  /** Sets the workload up, and returns what makes the batch for each thread's number. */
  public IntFunction<Batch> prepare(Contender contender, int entries, KeyType keys) {
    CacheSpec plain = CacheSpec.of(entries, keys);
    CacheSpec timed = CacheSpec.of(entries, keys, STATISTICS).withLifetime(Duration.ofHours(1));
    CacheSpec copying = CacheSpec.of(entries, keys, CacheSpec.Feature.BY_VALUE);
    return switch (this) {
      case HITS, INVOKE -> hits(new Fixture(contender, plain));
      case UPDATES -> updates(new Fixture(contender, plain));
      case EVICTING -> evicting(new Fixture(contender, plain));
      case LIFETIME -> hits(new Fixture(contender, timed));
      case BY_VALUE -> hits(new Fixture(contender, copying));
      case FLOOD -> thread -> new Flood(contender);
      case SPRING -> shared(SpringCall.throughJCache(contender));
      case BOOT -> shared(SpringCall.throughBoot(contender));
      case HIBERNATE -> shared(new HibernateFind(contender));
    };
  }

  private static IntFunction<Batch> shared(Batch batch) {
    return thread -> batch;
  }

  private IntFunction<Batch> hits(Fixture fixture) {
    var read = this == INVOKE ? fixture.cache().invoker() : fixture.cache().reader();
    return thread -> {
      Object[] keys = fixture.hitKeys(thread);
      return done -> {
        for (int i = 0; i < SIZE; i++) {
          Batch.hit(read.apply(keys[(done + i) & (keys.length - 1)]));
        }
        return SIZE;
      };
    };
  }

  private static IntFunction<Batch> updates(Fixture fixture) {
    Subject cache = fixture.cache();
    return thread -> {
      Object[] keys = fixture.hitKeys(thread);
      return done -> {
        for (int i = 0; i < SIZE; i++) {
          int position = done + i;
          Object key = keys[position & (keys.length - 1)];
          if ((position & 3) != 3) {
            Batch.hit(cache.get(key));
          } else {
            // An odd step between laps, so that a put seldom writes the value already there.
            cache.put(key, fixture.value((position >>> 2) + (position >>> 20)));
          }
        }
        return SIZE;
      };
    };
  }

  private static IntFunction<Batch> evicting(Fixture fixture) {
    Subject cache = fixture.cache();
    fixture.topUp();
    return thread -> {
      Object[] keys = fixture.evictingKeys(thread);
      return done -> {
        for (int i = 0; i < SIZE; i++) {
          Object key = keys[(done + i) & (keys.length - 1)];
          Object value = cache.get(key);
          if (value == null) {
            cache.put(key, fixture.value(i));
          }
          Batch.consume(value);
        }
        return SIZE;
      };
    };
  }

  /** Returns its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
