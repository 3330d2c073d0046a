package dev.recency.jcache.sharing;

import dev.recency.jcache.LruJCache;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Every way to change the only entry, k=old, with the value that it leaves. */
@SuppressWarnings("ImmutableEnumChecker") // the actions have no state
enum Write {
  PUT("new", cache -> cache.put("k", "new")),
  PUT_FOR_A_TIME("new", cache -> cache.put("k", "new", Duration.ofDays(1))),
  PUT_ALL("new", cache -> cache.putAll(Map.of("k", "new"))),
  GET_AND_PUT("new", cache -> cache.getAndPut("k", "new")),
  REPLACE("new", cache -> cache.replace("k", "new")),
  REPLACE_IF_EQUAL("new", cache -> cache.replace("k", "old", "new")),
  GET_AND_REPLACE("new", cache -> cache.getAndReplace("k", "new")),
  INVOKE(
      "new",
      cache ->
          cache.invoke(
              "k",
              (entry, arguments) -> {
                entry.setValue("new");
                return null;
              })),
  REMOVE(null, cache -> cache.remove("k")),
  REMOVE_IF_EQUAL(null, cache -> cache.remove("k", "old")),
  GET_AND_REMOVE(null, cache -> cache.getAndRemove("k")),
  REMOVE_KEYS(null, cache -> cache.removeAll(Set.of("k"))),
  REMOVE_ALL(null, LruJCache::removeAll),
  REMOVE_BY_ITERATOR(
      null,
      cache -> {
        var entries = cache.iterator();
        entries.next();
        entries.remove();
      });

  final String leaves;
  private final Consumer<LruJCache<Object, Object>> action;

  Write(String leaves, Consumer<LruJCache<Object, Object>> action) {
    this.leaves = leaves;
    this.action = action;
  }

  void on(Cluster.Node node) {
    action.accept(node.cache());
  }
}
