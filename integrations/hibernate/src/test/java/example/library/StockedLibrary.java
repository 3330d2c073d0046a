package example.library;

import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.stream.StreamSupport;
import javax.cache.CacheManager;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.hibernate.cache.jcache.internal.JCacheRegionFactory;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** Gives each test a library of its own: Austen with books 1 and 2, and empty caches. */
@Timeout(60)
abstract class StockedLibrary {
  static final long AUSTEN = 1;

  Library library;

  void open() {
    open(Map.of());
  }

  void open(String settingsFile) {
    open(Map.of("hibernate.javax.cache.uri", settingsFile));
  }

  private void open(Map<String, String> settings) {
    library = new Library(settings);
    library.addAuthor(AUSTEN, "Austen");
    library.addBook(1, "Emma", AUSTEN);
    library.addBook(2, "Persuasion", AUSTEN);
    library.sessions().getCache().evictAllRegions();
  }

  @AfterEach
  void close() {
    if (library != null) {
      library.close();
    }
  }

  /** The number of SQL statements that the work takes. */
  long statements(Runnable work) {
    Statistics statistics = library.sessions().getStatistics();
    long before = statistics.getPrepareStatementCount();
    work.run();
    return statistics.getPrepareStatementCount() - before;
  }

  CacheManager manager() {
    SessionFactoryImplementor sessions = library.sessions().unwrap(SessionFactoryImplementor.class);
    return ((JCacheRegionFactory) sessions.getCache().getRegionFactory()).getCacheManager();
  }

  long size(String region) {
    return StreamSupport.stream(manager().getCache(region).spliterator(), false).count();
  }

  static long evictions(String region) throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName pattern = new ObjectName("javax.cache:type=CacheStatistics,*,Cache=" + region);
    ObjectName bean = server.queryNames(pattern, null).iterator().next();
    return (Long) server.getAttribute(bean, "CacheEvictions");
  }
}
