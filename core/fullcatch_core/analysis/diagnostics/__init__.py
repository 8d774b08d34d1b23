"""The standard checks of an assessment. Each answer says whether it `passed`, and what to do if not."""
