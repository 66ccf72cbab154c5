c_tests += [['core', 'output-file', files('test-output-file.c'), formats_dep]]

write_formats = executable('write-formats', 'write-formats.c', dependencies: formats_dep)
python_tests += [['judges', 'formats', files('test_formats.py'), {'WRITE_FORMATS': write_formats}]]
