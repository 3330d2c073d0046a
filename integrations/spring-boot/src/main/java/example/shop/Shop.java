package example.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.annotation.EnableCaching;

/** Starts the shop, serves a day's visitors and prints what Actuator measured. */
@SpringBootApplication
@EnableCaching
public class Shop {
  /** Takes Spring Boot's usual arguments. */
  public static void main(String[] args) {
    System.out.println(SpringApplication.run(Shop.class, args).getBean(Visitors.class).serve());
  }
}
