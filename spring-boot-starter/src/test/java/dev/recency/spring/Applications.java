package dev.recency.spring;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.recency.jcache.LruConfiguration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.DefaultResourceLoader;

/** Starts real applications for a test, and closes them after it. */
abstract class Applications {
  @TempDir Path folder;
  final Map<String, Object> variables = new HashMap<>();
  final List<String> warnings = new CopyOnWriteArrayList<>();

  private final List<ConfigurableApplicationContext> contexts = new ArrayList<>();

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  @EnableCaching
  static class Caching {}

  @AfterEach
  void closeContexts() {
    contexts.forEach(ConfigurableApplicationContext::close);
  }

  /** Puts a file on the class path of the applications that start from now on. */
  void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  ConfigurableApplicationContext start(String... arguments) {
    return start(beans -> {}, arguments);
  }

  /** Starts with no database, unless the arguments say what else to leave out. */
  ConfigurableApplicationContext start(
      Consumer<GenericApplicationContext> beans, String... arguments) {
    var application = new SpringApplication(new DefaultResourceLoader(classPath()), Caching.class);
    var environment = new StandardEnvironment();
    String system = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
    environment
        .getPropertySources()
        .replace(system, new SystemEnvironmentPropertySource(system, variables));
    application.setEnvironment(environment);
    application.setBannerMode(Banner.Mode.OFF);
    application.setDefaultProperties(
        Map.of(
            "spring.autoconfigure.exclude",
            "org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration,"
                + "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration"));
    application.addInitializers(
        (GenericApplicationContext context) -> {
          collectWarnings();
          beans.accept(context);
        });
    contexts.add(application.run(arguments));
    return contexts.get(contexts.size() - 1);
  }

  @SuppressWarnings("unchecked")
  static LruConfiguration<Object, Object> settingsOf(ApplicationContext context, String name) {
    Object cache = context.getBean(CacheManager.class).getCache(name).getNativeCache();
    return ((javax.cache.Cache<Object, Object>) cache).getConfiguration(LruConfiguration.class);
  }

  /** Adds a bean of one of Boot's customizer interfaces, in whichever package this Boot has it. */
  static <T> void addCustomizer(
      GenericApplicationContext context, String name, Class<T> target, Consumer<T> action) {
    Class<?> type = Boot.types(name).get(0);
    var bean =
        new ProxyFactory(
            type,
            (MethodInterceptor)
                call -> {
                  action.accept(target.cast(call.getArguments()[0]));
                  return null;
                });
    context.getBeanFactory().registerSingleton(name, bean.getProxy());
  }

  private ClassLoader classPath() {
    try {
      return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void collectWarnings() {
    var appender =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            if (event.getLevel().isGreaterOrEqual(Level.WARN)) {
              warnings.add(event.getFormattedMessage());
            }
          }
        };
    appender.start();
    var logger = (Logger) LoggerFactory.getLogger("dev.recency");
    logger.detachAndStopAllAppenders();
    logger.setLevel(Level.WARN);
    logger.addAppender(appender);
  }
}
