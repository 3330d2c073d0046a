package example.shop;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;

/** One application context for all tests, with empty caches at the start of each. */
@SpringBootTest
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class RunningShop {
  @Autowired Catalog catalog;
  @Autowired Warehouse warehouse;
  @Autowired CacheManager caches;

  @BeforeEach
  void emptyTheCaches() {
    caches.getCacheNames().forEach(name -> caches.getCache(name).clear());
    warehouse.takeLookups();
  }
}
