package dev.recency.jcache.management;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.InvalidAttributeValueException;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.ReflectionException;
import javax.management.StandardMBean;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.TabularData;
import javax.management.openmbean.TabularDataSupport;
import javax.management.openmbean.TabularType;
import org.jspecify.annotations.Nullable;

/**
 * Serves a {@link CacheControlMXBean} exactly as JMX would, but makes the calls itself. JMX makes
 * them from an unnamed module, which on the module path cannot reach a package that is not exported
 * to everyone.
 */
final class ControlBean implements DynamicMBean {
  private final CacheControlMXBean control;

  ControlBean(CacheControlMXBean control) {
    this.control = control;
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    return new StandardMBean(control, CacheControlMXBean.class, true) {
      @Override
      protected String getParameterName(MBeanOperationInfo of, MBeanParameterInfo it, int index) {
        return method(of.getName()).getParameters()[index].getName(); // JMX would say p0
      }
    }.getMBeanInfo();
  }

  @Override
  public @Nullable Object getAttribute(String name)
      throws AttributeNotFoundException, ReflectionException {
    MBeanAttributeInfo attribute = attribute(name);
    Object value = call("get" + name);
    return value instanceof Map<?, ?> map ? table(map, attribute) : value;
  }

  @Override
  public void setAttribute(Attribute change)
      throws AttributeNotFoundException, InvalidAttributeValueException, ReflectionException {
    MBeanAttributeInfo attribute = attribute(change.getName());
    if (!attribute.isWritable()) {
      throw new AttributeNotFoundException(change.getName() + " is read-only");
    }
    try {
      call("set" + change.getName(), change.getValue());
    } catch (ReflectionException mismatch) {
      throw new InvalidAttributeValueException(
          change.getName() + " takes a " + attribute.getType() + ", not " + change.getValue());
    }
  }

  @Override
  public AttributeList getAttributes(String[] names) {
    AttributeList read = new AttributeList();
    for (String name : names) {
      try {
        read.add(new Attribute(name, getAttribute(name)));
      } catch (JMException | RuntimeException failure) {
        // JMX reports a failure here by leaving the attribute out.
      }
    }
    return read;
  }

  @Override
  public AttributeList setAttributes(AttributeList changes) {
    AttributeList made = new AttributeList();
    for (Attribute change : changes.asList()) {
      try {
        setAttribute(change);
        made.add(change);
      } catch (JMException | RuntimeException failure) {
        // JMX reports a failure here by leaving the attribute out.
      }
    }
    return made;
  }

  @Override
  public @Nullable Object invoke(
      String name, Object @Nullable [] arguments, String @Nullable [] signature)
      throws ReflectionException {
    List<String> types = signature == null ? List.of() : Arrays.asList(signature);
    for (MBeanOperationInfo operation : getMBeanInfo().getOperations()) {
      if (operation.getName().equals(name)
          && Arrays.stream(operation.getSignature())
              .map(MBeanParameterInfo::getType)
              .toList()
              .equals(types)) {
        return call(name, requireNonNullElse(arguments, new Object[0]));
      }
    }
    throw new ReflectionException(
        new NoSuchMethodException(name), "There is no operation " + name + " that takes " + types);
  }

  private MBeanAttributeInfo attribute(String name) throws AttributeNotFoundException {
    return Arrays.stream(getMBeanInfo().getAttributes())
        .filter(attribute -> attribute.getName().equals(name))
        .findFirst()
        .orElseThrow(() -> new AttributeNotFoundException("There is no attribute " + name));
  }

  private @Nullable Object call(String name, Object... arguments) throws ReflectionException {
    try {
      return method(name).invoke(control, arguments);
    } catch (IllegalAccessException | IllegalArgumentException mismatch) {
      throw new ReflectionException(mismatch, "Cannot call " + name + " with those arguments");
    } catch (InvocationTargetException thrown) {
      throw portable(requireNonNullElse(thrown.getCause(), thrown));
    }
  }

  private static Method method(String name) {
    return Arrays.stream(CacheControlMXBean.class.getMethods())
        .filter(method -> method.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** A remote client has the JDK's classes only, so it could not read a listener's exception. */
  private static RuntimeException portable(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof IllegalArgumentException) {
      return new IllegalArgumentException(failure.getMessage());
    }
    return new IllegalStateException(
        failure instanceof IllegalStateException ? failure.getMessage() : failure.toString());
  }

  private static TabularData table(Map<?, ?> map, MBeanAttributeInfo attribute)
      throws ReflectionException {
    TabularType type = (TabularType) attribute.getDescriptor().getFieldValue(JMX.OPEN_TYPE_FIELD);
    TabularData table = new TabularDataSupport(type);
    try {
      for (Map.Entry<?, ?> row : map.entrySet()) {
        table.put(
            new CompositeDataSupport(
                type.getRowType(), Map.of("key", row.getKey(), "value", row.getValue())));
      }
    } catch (OpenDataException mismatch) {
      throw new ReflectionException(mismatch, "Cannot convert " + attribute.getName());
    }
    return table;
  }
}
