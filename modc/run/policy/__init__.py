"""The forecasting round: constraints that bind at times, conditional forecasts and optimal simple rules."""
