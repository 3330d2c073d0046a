package dev.recency.jcache.copying;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Defines its own classes for the names with a prefix, as a web application's loader does. */
final class OwnLoader extends ClassLoader {
  private final String prefix;

  OwnLoader(String prefix) {
    super(OwnLoader.class.getClassLoader());
    this.prefix = prefix;
  }

  static OwnLoader ofParcels() {
    return new OwnLoader(Parcel.class.getName());
  }

  /** Returns a loader whose parcels are in a named module that exports, and perhaps opens, them. */
  static OwnLoader ofParcelsInModule(boolean open) {
    String name = Parcel.class.getPackageName();
    var builder = ModuleDescriptor.newModule("app").exports(name);
    var module =
        new ModuleReference((open ? builder.opens(name) : builder).build(), null) {
          @Override
          public ModuleReader open() {
            throw new UnsupportedOperationException("the loader finds the classes itself");
          }
        };
    var finder =
        new ModuleFinder() {
          @Override
          public Optional<ModuleReference> find(String wanted) {
            return wanted.equals("app") ? Optional.of(module) : Optional.empty();
          }

          @Override
          public Set<ModuleReference> findAll() {
            return Set.of(module);
          }
        };
    OwnLoader loader = ofParcels();
    ModuleLayer boot = ModuleLayer.boot();
    boot.defineModules(
        boot.configuration().resolve(finder, ModuleFinder.of(), Set.of("app")), any -> loader);
    return loader;
  }

  @SuppressWarnings("unchecked")
  Supplier<List<Object>> newParcel() throws ReflectiveOperationException {
    return (Supplier<List<Object>>)
        loadClass(Parcel.class.getName()).getConstructor().newInstance();
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith(prefix)) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
