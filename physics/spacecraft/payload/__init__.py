"""The making of images, between ticks. Its two loops are compiled apart from the tick, when first needed."""
