subdir('formats')
subdir('recording/mcap')
