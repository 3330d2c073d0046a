package dev.recency.jcache.copying;

/** Store by reference: the cache and its callers share every object. */
enum ByReference implements Copier {
  INSTANCE;

  @Override
  public Object freeze(Object value) {
    return value;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T thaw(Object frozen) {
    return (T) frozen;
  }

  @Override
  public <T> T copy(T value) {
    return value;
  }
}
