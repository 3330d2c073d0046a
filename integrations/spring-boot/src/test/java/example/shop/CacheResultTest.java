package example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

class CacheResultTest extends RunningShop {
  @Autowired Prices prices;

  @Test
  void aSecondCallIsServedFromTheCache() {
    assertThat(prices.price(1)).isEqualTo(BigDecimal.TEN);
    assertThat(prices.price(1)).isEqualTo(BigDecimal.TEN);
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void anExceptionIsThrownAgainFromTheExceptionCache() {
    for (int call = 0; call < 2; call++) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> prices.price(-1))
          .withMessage("No book has the id -1");
    }
    assertThat(warehouse.takeLookups()).isOne();
  }

  @Test
  void cachePutAndTheRemovalsChangeWhatIsServed() {
    prices.reprice(1, BigDecimal.ONE);
    prices.reprice(2, BigDecimal.ONE);

    prices.forget(1);
    assertThat(prices.price(1)).isEqualTo(BigDecimal.TEN);
    assertThat(prices.price(2)).isEqualTo(BigDecimal.ONE);

    prices.forgetAll();
    assertThat(prices.price(2)).isEqualTo(BigDecimal.TEN);
  }
}
