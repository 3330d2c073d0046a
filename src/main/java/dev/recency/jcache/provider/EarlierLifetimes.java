package dev.recency.jcache.provider;

import dev.recency.core.time.Lifetimes;

/**
 * An expiry policy together with fixed lifetimes, as Caffeine's files can ask for: an entry ends
 * when either says so. It has one deadline, so where the policy leaves that unchanged the fixed
 * lifetimes cannot move it on, and the entry may end earlier than in Caffeine, but never later.
 */
record EarlierLifetimes(Lifetimes policy, long afterWrite, long afterAccess) implements Lifetimes {
  @Override
  public long onCreation() {
    return Math.min(policy.onCreation(), Math.min(afterWrite, afterAccess));
  }

  // UNCHANGED is negative, so it is the least.
  @Override
  public long onUpdate() {
    return Math.min(policy.onUpdate(), Math.min(afterWrite, afterAccess));
  }

  @Override
  public long onAccess() {
    return Math.min(policy.onAccess(), afterAccess);
  }

  @Override
  public boolean slides() {
    return policy.slides();
  }

  @Override
  public long limit() {
    return afterWrite;
  }
}
