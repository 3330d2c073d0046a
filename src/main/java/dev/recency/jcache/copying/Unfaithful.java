package dev.recency.jcache.copying;

import java.io.ObjectStreamException;

/** Says why a recipe would not give what serialization gives. */
final class Unfaithful extends ObjectStreamException {
  private static final long serialVersionUID = 1;

  /** Whether the obstacle has been noted, so that another recording would go round it. */
  final boolean isLearned;

  Unfaithful(String reason, boolean isLearned) {
    super(reason);
    this.isLearned = isLearned;
  }
}
