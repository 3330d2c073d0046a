package dev.recency.jcache.copying;

/** How the instances of one class are copied: whole, or part by part. */
sealed interface Plan permits Plan.Whole, Shape {

  /** The plans that do not look inside an object. */
  enum Whole implements Plan {
    SHARE,
    CLONE,
    SERIALIZE
  }
}
