package dev.recency.spring;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Calls Boot's cache customizers, whose package changed with version 4. */
final class Boot {
  static final String CACHE_3 = "org.springframework.boot.autoconfigure.cache.";
  static final String CACHE_4 = "org.springframework.boot.cache.autoconfigure.";

  private Boot() {}

  /** Has each bean of one of those interfaces, in order, customize the target. */
  static <T> void customize(
      ApplicationContext context, String customizer, Class<T> parameter, T target) {
    for (Class<?> type : types(customizer)) {
      var method = requireNonNull(ReflectionUtils.findMethod(type, "customize", parameter));
      beans(context, type).forEach(bean -> ReflectionUtils.invokeMethod(method, bean, target));
    }
  }

  /** Calls those {@code CacheManagerCustomizer}s whose type argument fits. */
  static void customizeCacheManager(ApplicationContext context, CacheManager manager) {
    for (Class<?> type : types("CacheManagerCustomizers")) {
      Object all =
          BeanUtils.instantiateClass(
              requireNonNull(ClassUtils.getConstructorIfAvailable(type, List.class)),
              beans(context, types("CacheManagerCustomizer").get(0)));
      var method =
          requireNonNull(ReflectionUtils.findMethod(type, "customize", CacheManager.class));
      ReflectionUtils.invokeMethod(method, all, manager);
    }
  }

  /** Returns the type of this name in the version that is running, if that has one. */
  static List<Class<?>> types(String simpleName) {
    ClassLoader loader = Boot.class.getClassLoader();
    return Stream.of(CACHE_3 + simpleName, CACHE_4 + simpleName)
        .filter(name -> ClassUtils.isPresent(name, loader))
        .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
        .toList();
  }

  private static List<?> beans(ApplicationContext context, Class<?> type) {
    return context.getBeanProvider(type).orderedStream().toList();
  }
}
