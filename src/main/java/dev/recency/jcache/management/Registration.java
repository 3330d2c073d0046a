package dev.recency.jcache.management;

import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.regex.Pattern;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerDelegate;
import javax.management.MBeanServerNotification;
import javax.management.Notification;
import javax.management.NotificationListener;
import javax.management.ObjectName;
import javax.management.relation.MBeanServerNotificationFilter;
import org.jspecify.annotations.Nullable;

/**
 * One bean's place in the platform MBean server, for one thread at a time. If the name is taken, it
 * listens to the server until that is free: the owner may belong to another copy of this library.
 */
final class Registration implements NotificationListener {
  /**
   * The first four are the ones that the TCK turns into dots, and that Micrometer does when it
   * rebuilds a name. JMX rejects the rest in an unquoted value.
   */
  private static final Pattern UNSAFE = Pattern.compile("[:=\\n,*?\"]");

  private final String cache;
  private final String name;
  private final Object bean;

  // Guarded by this object's monitor, which the listener takes on any thread.
  private boolean isWanted;
  private boolean isRegistered;

  private boolean isListening;

  Registration(String domainAndType, URI manager, String cache, Object bean) {
    this.cache = cache;
    this.name =
        domainAndType + ",CacheManager=" + safe(manager.toString()) + ",Cache=" + safe(cache);
    this.bean = bean;
  }

  void set(boolean wanted) {
    try {
      if (wanted) {
        claim();
      } else {
        release();
      }
    } catch (JMException e) {
      warn("could not change the MBean " + name + ": " + e);
    }
  }

  @Override
  public void handleNotification(Notification notification, @Nullable Object handback) {
    try {
      tryRegister();
    } catch (JMException e) {
      warn("could not take over the MBean " + name + ": " + e);
    }
  }

  private void claim() throws JMException {
    synchronized (this) {
      isWanted = true;
    }
    if (tryRegister() || isListening) {
      return;
    }
    var freed = new MBeanServerNotificationFilter();
    freed.enableType(MBeanServerNotification.UNREGISTRATION_NOTIFICATION);
    freed.enableObjectName(new ObjectName(name));
    server().addNotificationListener(MBeanServerDelegate.DELEGATE_NAME, this, freed, null);
    isListening = true;
    if (!tryRegister()) {
      warn(
          "gets no MBean while another cache has the name "
              + name
              + ". Unless that one is about to close, rename one, or give its manager another URI.");
    }
  }

  /** The server calls other caches' listeners from here, so no monitor is held. */
  private void release() throws JMException {
    boolean wasRegistered;
    synchronized (this) {
      isWanted = false;
      wasRegistered = isRegistered;
      isRegistered = false;
    }
    if (isListening) {
      isListening = false;
      server().removeNotificationListener(MBeanServerDelegate.DELEGATE_NAME, this);
    }
    if (wasRegistered) {
      server().unregisterMBean(new ObjectName(name));
    }
  }

  private synchronized boolean tryRegister() throws JMException {
    if (isWanted && !isRegistered) {
      try {
        server().registerMBean(bean, new ObjectName(name));
        isRegistered = true;
      } catch (InstanceAlreadyExistsException taken) {
        return false;
      }
    }
    return true;
  }

  private static MBeanServer server() {
    return ManagementFactory.getPlatformMBeanServer();
  }

  private void warn(String what) {
    System.getLogger("dev.recency").log(Level.WARNING, "Cache '" + cache + "' " + what);
  }

  private static String safe(String part) {
    return UNSAFE.matcher(part).replaceAll(".");
  }
}
