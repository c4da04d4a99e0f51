"""Control of long computations: their budget, priority and cancellation."""
