"""The temporal premixed slot jet, which stands for a Bunsen flame."""
