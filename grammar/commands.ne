# output: src/tactics/commands.generated.ts
#
# Tactics, and the statement after :prove. A tactic's word is a keyword only where a tactic can
# start; src/tactics/parse.ts then gives it the type that names the shape of its arguments.

@include "language.ne"

@{%
import * as script from '../tactics/script.ts';
%}

Statement -> %name Colon Expr                       {% d => ({ name: make.name(d[0]), type: d[2] }) %}

Script ->
    Tactic                                          {% id %}
  | Script ";" Tactic                               {% d => ({ kind: 'then', first: d[0], second: d[2] }) %}

Tactic ->
    Call                                            {% (d, at) => script.call(at, d[0]) %}
  | %combinator Tactic                              {% d => ({ kind: d[0].text, body: d[1] }) %}
  | "(" Script ")"                                  {% d => d[1] %}

Call ->
    %takesNothing                                   {% d => ({ name: d[0].text }) %}
  | %takesNames                                     {% d => ({ name: d[0].text }) %}
  | %takesNames Names                               {% d => ({ name: d[0].text, names: d[1] }) %}
  | %takesDefinitions References                    {% d => ({ name: d[0].text, names: d[1] }) %}
  | %takesTerm Expr                                 {% d => ({ name: d[0].text, term: d[1] }) %}
  | %mayTakeTerm                                    {% d => ({ name: d[0].text }) %}
  | %mayTakeTerm Expr                               {% d => ({ name: d[0].text, term: d[1] }) %}
  | %mayTakeNumber                                  {% d => ({ name: d[0].text }) %}
  | %mayTakeNumber %number                          {% d => ({ name: d[0].text, count: make.numeral(d[1]) }) %}
  | %takesClaim Statement                           {% d => ({ name: d[0].text, names: [d[1].name], type: d[1].type }) %}
  | %takesClaim Definition                          {% d => script.claim(d[0], d[1]) %}
  | Rewrite                                         {% id %}
  | Rewrite %at Numbers                             {% d => ({ ...d[0], occurrences: d[2] }) %}
  | Generalized                                     {% id %}
  | Generalized "as" Names                          {% d => ({ ...d[0], names: d[2] }) %}

Rewrite ->
    %takesEquation Expr                             {% d => ({ name: d[0].text, term: d[1] }) %}
  | %takesEquation "<-" Expr                        {% d => ({ name: d[0].text, term: d[2], reversed: true }) %}

Generalized ->
    Elimination                                     {% id %}
  | Elimination %generalizing Names                 {% d => ({ ...d[0], generalizing: d[2] }) %}

Elimination ->
    %takesSubject Expr                              {% d => ({ name: d[0].text, term: d[1] }) %}
  | %takesSubject Expr %using Expr                  {% d => ({ name: d[0].text, term: d[1], using: d[3] }) %}
