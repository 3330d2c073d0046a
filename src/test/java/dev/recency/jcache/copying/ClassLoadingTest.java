package dev.recency.jcache.copying;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Timestamp;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ClassLoadingTest {
  private static final ClassLoader OURS = ClassLoadingTest.class.getClassLoader();

  @Test
  void aCopyHasTheManagersClassesOfTheSameNames() {
    OwnLoader managers = OwnLoader.ofParcels();

    List<Object> copy =
        Copier.byValue("c", "a.setting = false", managers).copy(List.<Object>of(new Parcel()));

    assertParcelIsFrom(managers, copy.get(0));
  }

  @Test
  void anImmutableValueIsNotSharedIfTheManagerHasAnotherClassForIt() {
    OwnLoader managers = OwnLoader.ofParcels();
    Copier copier = Copier.byValue("c", "a.setting = false", managers);

    for (Object value : List.<Object>of(Parcel.Size.LARGE, new Parcel.Label("a"))) {
      assertThat(copier.copy(value).getClass().getClassLoader()).isSameAs(managers);
    }
  }

  @Test
  void aClassThatTheManagerCannotSeeIsKept() throws Exception {
    OwnLoader application = OwnLoader.ofParcels();
    Copier copier = Copier.byValue("c", "a.setting = false", ClassLoader.getPlatformClassLoader());
    Object parcel = application.newParcel();

    assertParcelIsFrom(application, copier.copy(parcel));
    assertParcelIsFrom(application, copier.copy(new AtomicReference<>(parcel)).get());
  }

  @Test
  void aStreamResolvesPrimitiveClasses() {
    var classes = new AtomicReference<Object>(List.of(int.class, void.class, long[].class));

    assertThat(Copier.byValue("c", "a.setting = false", OwnLoader.ofParcels()).copy(classes))
        .hasValue(classes.get());
  }

  @Test
  void aProxyImplementsTheManagersInterfaces() throws Exception {
    OwnLoader managers = OwnLoader.ofParcels();
    Class<?>[] interfaces = {Parcel.Tracked.class};
    Object proxy = Proxy.newProxyInstance(OURS, interfaces, new Answering("hello"));

    Object copy = Copier.byValue("c", "a.setting = false", managers).copy(proxy);

    assertThat(copy.getClass().getInterfaces())
        .containsExactly(managers.loadClass(Parcel.Tracked.class.getName()));
    assertThat(copy.toString()).isEqualTo("hello");
  }

  @Test
  void aCopierPinsNeitherItsLoaderNorTheLoaderOfWhatItCopied() throws Exception {
    OwnLoader application = OwnLoader.ofParcels();
    List<Copier> copiers =
        List.of(
            Copier.byValue("own", "a.setting = false", application),
            Copier.byValue("same names", "a.setting = false", OURS),
            Copier.byValue("blind", "a.setting = false", ClassLoader.getPlatformClassLoader()));
    copyParcels(copiers, application);
    var loader = new WeakReference<>(application);
    application = null;

    awaitCollection(loader);
    assertThat(copiers).allMatch(copier -> copier.copy(new Parcel()).get().size() == 4);
  }

  @Test
  void copyingClassesThatOutliveTheLibraryDoesNotPinIt() throws Exception {
    awaitCollection(copyWithALibraryOfItsOwn());
  }

  @Test
  void aFrozenFormHoldsNoneOfTheCallersMutableObjects() {
    var value = new Samples.Plain();
    value.left = value;
    value.right = new Object[] {new int[1], new Samples.Writing()};
    Object frozen = Copier.byValue("c", "a.setting = false", OURS).freeze(value);
    var original = new WeakReference<>(value);
    value = null;

    awaitCollection(original);
    assertThat(frozen).isInstanceOf(Recipe.class);
  }

  private static void copyParcels(List<Copier> copiers, OwnLoader application) throws Exception {
    for (Copier copier : copiers) {
      Object parcel = application.newParcel();
      assertThat(copier.copy(parcel)).isNotSameAs(parcel);
      assertThat(copier.copy(new AtomicReference<>(parcel)).get()).isNotSameAs(parcel);
    }
  }

  private static WeakReference<?> copyWithALibraryOfItsOwn() throws Exception {
    var library = new OwnLoader(Copier.class.getPackageName());
    Class<?> type = library.loadClass(Copier.class.getName());
    Object copier =
        type.getMethod("byValue", String.class, String.class, ClassLoader.class)
            .invoke(null, "c", "", library);
    Object[] value = {
      new HashMap<>(Map.of("k", new Timestamp(0))), Thread.State.NEW, new AtomicReference<>()
    };
    Method copy = type.getMethod("copy", Object.class);
    assertThat(copy.invoke(copier, (Object) value)).isNotSameAs(value);

    Object inParent =
        type.getMethod("byValue", String.class, String.class, ClassLoader.class)
            .invoke(null, "c", "", OURS);
    assertThat(copy.invoke(inParent, new Parcel())).isInstanceOf(Parcel.class);
    assertThat(copy.invoke(inParent, new Samples.Rebuilding())).isInstanceOf(Samples.Plain.class);
    return new WeakReference<>(library);
  }

  private static void assertParcelIsFrom(ClassLoader loader, Object parcel) {
    assertThat(parcel.getClass().getClassLoader()).isSameAs(loader);
    assertThat((List<?>) ((Supplier<?>) parcel).get())
        .map(part -> part instanceof Class<?> type ? type : part.getClass())
        .hasSize(4)
        .allMatch(type -> type.getClassLoader() == loader);
  }

  private static void awaitCollection(WeakReference<?> reference) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInSameThread()
        .until(
            () -> {
              System.gc();
              return reference.refersTo(null);
            });
  }

  record Answering(String answer) implements InvocationHandler, Serializable {
    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
      return answer;
    }
  }
}
