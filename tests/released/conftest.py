collect_ignore = ["examples"]  # test_examples.py runs their tests, once they are installed
