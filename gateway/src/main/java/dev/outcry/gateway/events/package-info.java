/** Where a gateway gets events from: any matcher that has them, or else Kafka. */
@NullMarked
package dev.outcry.gateway.events;

import org.jspecify.annotations.NullMarked;
