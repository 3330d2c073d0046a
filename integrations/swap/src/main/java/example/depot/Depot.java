package example.depot;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** The application. Its {@code ehcache.xml} needs the system property {@code depot.parcels}. */
@SpringBootApplication
@EnableCaching
class Depot {}
