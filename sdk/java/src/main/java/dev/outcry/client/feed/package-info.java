/** Reads the public Kafka topics. It needs kafka-clients, which the rest of the SDK does not. */
@NullMarked
package dev.outcry.client.feed;

import org.jspecify.annotations.NullMarked;
