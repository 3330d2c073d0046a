package example.shop;

import java.math.BigDecimal;
import javax.cache.annotation.CacheDefaults;
import javax.cache.annotation.CacheKey;
import javax.cache.annotation.CachePut;
import javax.cache.annotation.CacheRemove;
import javax.cache.annotation.CacheRemoveAll;
import javax.cache.annotation.CacheResult;
import javax.cache.annotation.CacheValue;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Caches with JSR-107's annotations. */
@Service
@CacheDefaults(cacheName = "prices")
class Prices {
  private final Warehouse warehouse;

  Prices(Warehouse warehouse) {
    this.warehouse = warehouse;
  }

  @CacheResult(exceptionCacheName = "price-failures")
  public @Nullable BigDecimal price(int id) {
    return warehouse.find(id) == null ? null : BigDecimal.TEN;
  }

  @CachePut
  public void reprice(@CacheKey int id, @CacheValue BigDecimal price) {}

  @CacheRemove
  public void forget(int id) {}

  @CacheRemoveAll
  public void forgetAll() {}
}
