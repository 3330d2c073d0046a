package dev.recency.jcache.management;

import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.regex.Pattern;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;

/** One bean's place in the platform MBean server, for one thread at a time. */
final class Registration {
  /**
   * The first four are the ones that the TCK turns into dots, and that Micrometer does when it
   * rebuilds a name. JMX rejects the rest in an unquoted value.
   */
  private static final Pattern UNSAFE = Pattern.compile("[:=\\n,*?\"]");

  private final String cache;
  private final String name;
  private final Object bean;

  /** False if another cache has the name, whose bean must then be left alone. */
  private boolean isRegistered;

  Registration(String domainAndType, URI manager, String cache, Object bean) {
    this.cache = cache;
    this.name =
        domainAndType + ",CacheManager=" + safe(manager.toString()) + ",Cache=" + safe(cache);
    this.bean = bean;
  }

  void set(boolean wanted) {
    try {
      if (wanted && !isRegistered) {
        ManagementFactory.getPlatformMBeanServer().registerMBean(bean, new ObjectName(name));
        isRegistered = true;
      } else if (!wanted && isRegistered) {
        isRegistered = false;
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(new ObjectName(name));
      }
    } catch (InstanceAlreadyExistsException e) {
      warn(
          "gets no MBean, as another cache has the name "
              + name
              + ". Rename one, or give its manager another URI.");
    } catch (JMException e) {
      warn("could not change the MBean " + name + ": " + e);
    }
  }

  private void warn(String what) {
    System.getLogger("dev.recency").log(Level.WARNING, "Cache '" + cache + "' " + what);
  }

  private static String safe(String part) {
    return UNSAFE.matcher(part).replaceAll(".");
  }
}
