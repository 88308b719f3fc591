package dev.outcry.log;

import dev.outcry.v1.Asset;
import dev.outcry.v1.Instrument;
import java.util.List;
import java.util.Map;

/**
 * Checks against the listed assets, which a gateway has from the directory and an in-process engine
 * keeps itself. Each throws an IllegalArgumentException that names the cause.
 */
public final class AssetListings {
  private AssetListings() {}

  public static void requireSameScale(Asset listed, Asset given) {
    if (listed.getScale() != given.getScale()) {
      throw new IllegalArgumentException(
          "%s is listed with a scale of %s, which cannot change"
              .formatted(listed.getCode(), listed.getScale()));
    }
  }

  /** Checks that an instrument with valid terms names only listed assets. */
  public static void requireListed(Instrument terms, Map<String, Asset> assets) {
    for (String code : List.of(terms.getBase(), terms.getQuote())) {
      if (!code.isEmpty() && !assets.containsKey(code)) {
        throw new IllegalArgumentException(
            "%s names the asset %s, which is not listed".formatted(terms.getSymbol(), code));
      }
    }
  }
}
