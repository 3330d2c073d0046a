package dev.recency.jcache.copying;

/** Copies keys in one way and values in another. */
record Mixed(Copier forKeys, Copier forValues) implements Copier {
  @Override
  public Object freeze(Object value) {
    return forValues.freeze(value);
  }

  @Override
  @SuppressWarnings("TypeParameterUnusedInFormals")
  public <T> T thaw(Object frozen) {
    return forValues.thaw(frozen);
  }

  @Override
  public <T> T copy(T key) {
    return forKeys.copy(key);
  }
}
