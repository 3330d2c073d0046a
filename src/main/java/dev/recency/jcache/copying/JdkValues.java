package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * The JDK's types that refer to nothing mutable, and so are shared or cloned whole. Classes match
 * exactly, since a subclass of {@code BigDecimal} or {@code Date} can hold anything.
 */
final class JdkValues {
  private static final List<Class<?>> IMMUTABLE =
      List.of(
          String.class,
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class,
          MathContext.class,
          Class.class,
          UUID.class,
          URI.class,
          Locale.class,
          Currency.class,
          Pattern.class,
          Duration.class,
          Instant.class,
          LocalDate.class,
          LocalDateTime.class,
          LocalTime.class,
          MonthDay.class,
          OffsetDateTime.class,
          OffsetTime.class,
          Period.class,
          Year.class,
          YearMonth.class,
          ZonedDateTime.class,
          ZoneOffset.class,
          ZoneId.of("UTC").getClass(),
          Collections.emptyList().getClass(),
          Collections.emptySet().getClass(),
          Collections.emptyMap().getClass());

  /** By name, so that the module {@code java.sql} need not be there. */
  private static final Set<String> SQL_DATES =
      Set.of("java.sql.Date", "java.sql.Time", "java.sql.Timestamp");

  private JdkValues() {}

  static void addTo(Map<Class<?>, Plan> plans) {
    IMMUTABLE.forEach(type -> plans.put(type, Plan.Whole.SHARE));
    plans.put(Date.class, Plan.Whole.CLONE);
  }

  static boolean isSqlDate(Class<?> type) {
    return SQL_DATES.contains(type.getName());
  }

  /** Returns the date or time for which a stream writes this object, or else the object itself. */
  static Object undisguised(Object value) {
    if (value.getClass().getName().equals("java.time.Ser")
        && Plans.of(value.getClass()) instanceof Plan.Substituting hooks
        && hooks.readResolve() != null) {
      try {
        return requireNonNullElse((Object) hooks.readResolve().invokeExact(value), value);
      } catch (Error error) {
        throw error;
      } catch (Throwable unexpected) {
        return value;
      }
    }
    return value;
  }

  /** Clones a date or an array of primitives. */
  @SuppressWarnings("JavaUtilDate")
  static Object cloneOf(Object value) {
    if (value instanceof byte[] array) {
      return array.clone();
    } else if (value instanceof Date date) {
      return date.clone();
    } else if (value instanceof int[] array) {
      return array.clone();
    } else if (value instanceof long[] array) {
      return array.clone();
    } else if (value instanceof double[] array) {
      return array.clone();
    } else if (value instanceof float[] array) {
      return array.clone();
    } else if (value instanceof char[] array) {
      return array.clone();
    } else if (value instanceof short[] array) {
      return array.clone();
    }
    return ((boolean[]) value).clone();
  }
}
