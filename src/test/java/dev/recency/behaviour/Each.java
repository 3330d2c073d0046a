package dev.recency.behaviour;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ANY;

import java.lang.annotation.Retention;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs one scenario through every {@link Write} of a kind. */
final class Each {
  private Each() {}

  /** Creations, updates, removals and loads. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = ".*")
  @interface Change {}

  /** All that a writer hears of. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = "(CREATE|UPDATE|REMOVE).*")
  @interface WriteOrRemoval {}

  /** All that stores a value. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = "(CREATE|UPDATE|LOAD).*")
  @interface NewValue {}

  /** All that adds an entry. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = "(CREATE|LOAD).*")
  @interface NewEntry {}

  /** All that replaces a value. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = "UPDATE.*")
  @interface Update {}

  /** All that calls the loader. */
  @Retention(RUNTIME)
  @ParameterizedTest
  @EnumSource(value = Write.class, mode = MATCH_ANY, names = "LOAD.*")
  @interface Load {}
}
