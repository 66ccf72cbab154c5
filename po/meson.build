import('i18n').gettext('tofscope', preset: 'glib')
